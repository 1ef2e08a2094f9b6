#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace tutti::test {

/// A temporary folder that goes when this does.
class Scratch {
public:
    Scratch() {
        if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    [[nodiscard]] std::string path(const std::string& name) const { return folder_ + '/' + name; }

    void write(const std::string& name, const std::string& text) const {
        std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
        std::ofstream(path(name)) << text;
    }

private:
    std::string folder_ = std::filesystem::temp_directory_path() / "tutti-XXXXXX";
};

}  // namespace tutti::test
