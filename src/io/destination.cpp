#include "io/destination.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "base/text.hpp"
#include "platform/files.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

/// Unlike `canonical`, this follows a link to a file that is yet to be made.
std::filesystem::path behind_links(const std::string& path) {
    constexpr int most_links = 40;  // as for the kernel
    std::error_code ignored;
    std::filesystem::path file = std::filesystem::absolute(path, ignored);
    for (int links = 0; links < most_links && is_symlink(symlink_status(file, ignored)) &&
                        !is_descriptor_link(file);
         ++links)
        file = file.parent_path() / read_symlink(file, ignored);
    return file;
}

bool may_access(const std::filesystem::path& path, int mode) {
    return faccessat(AT_FDCWD, path.c_str(), mode, AT_EACCESS) == 0;
}

/// A container's single mounted file cannot lose its name, nor can a stranger's in `/tmp`.
bool can_be_renamed_over(const std::filesystem::path& file, const struct stat& status) {
    struct stat folder {};
    return !is_descriptor_link(file) && !is_mount_root(file) &&
           may_access(file.parent_path(), W_OK | X_OK) &&
           stat(file.parent_path().c_str(), &folder) == 0 &&
           ((folder.st_mode & S_ISVTX) == 0 || status.st_uid == geteuid());
}

/// Opening the file anew would empty it, and write over what comes through this descriptor.
int shared_descriptor(const std::filesystem::path& file, const struct stat& status) {
    const int named =
        is_descriptor_link(file) ? parse_number<int>(file.filename().native()).value_or(-1) : -1;
    const bool appends = named >= 0 && (fcntl(named, F_GETFL) & O_APPEND) != 0;
    for (const int descriptor : {appends ? named : -1, STDOUT_FILENO, STDERR_FILENO})
        if (struct stat open{}; descriptor >= 0 && fstat(descriptor, &open) == 0 &&
                                open.st_dev == status.st_dev && open.st_ino == status.st_ino)
            return descriptor;
    return -1;
}

bool is_named_like_formula(const std::string& path) {
    std::filesystem::path name(lower_case(path));
    for (const char* packing : {".gz", ".xz", ".bz2", ".zst", ".lzma"})
        if (name.extension() == packing) name = name.stem();
    return name.extension() == ".cnf" || name.extension() == ".dimacs" ||
           name.extension() == ".icnf";
}

}  // namespace

Destination::Destination(const std::string& path) : file(behind_links(path)) {
    const auto refuse = [&path](int error) {
        throw OutputError(path + ": cannot open: " + describe_errno(error));
    };
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) {
        if (errno != ENOENT || !may_access(file.parent_path(), W_OK | X_OK)) refuse(errno);
        if (!file.has_filename()) refuse(ENOENT);
        return;
    }
    existing = status;
    if (S_ISDIR(status.st_mode)) refuse(EISDIR);
    if (S_ISREG(status.st_mode) || S_ISSOCK(status.st_mode))
        descriptor = shared_descriptor(file, status);
    if (descriptor >= 0) way = Way::inherited;
    else if (!may_access(file, W_OK)) refuse(errno);
    else if (!S_ISREG(status.st_mode)) way = Way::device;
    else if (!can_be_renamed_over(file, status)) way = Way::in_place;
}

Destination check_output(const std::string& path, OutputKind kind, bool force) {
    Destination to(path);
    if (force || to.way == Destination::Way::device || to.way == Destination::Way::inherited)
        return to;
    if (!is_formula(kind) && is_named_like_formula(path))
        throw OutputError(path +
                          ": this is named like a CNF file, and will not be overwritten; give one "
                          "input at a time, or use --force");
    if (to.existing && to.existing->st_size > 0 && !holds_output(to.file, kind))
        throw OutputError(
            concat(path, ": this does not look like an earlier ", name_of(kind),
                   ", and will not be overwritten; name another file, or use --force"));
    return to;
}

void withdraw_output(const std::string& path, OutputKind kind) {
    try {
        const Destination to(path);
        const bool named = to.way == Destination::Way::by_name;
        if ((!named && to.way != Destination::Way::in_place) || !holds_output(to.file, kind))
            return;
        // Nobody takes DRAT for LRAT, and a misspelt --check makes its proof look like an output.
        if (kind == OutputKind::lrat && !holds_lrat(to.file)) return;
        std::error_code ignored;
        if (named) std::filesystem::remove(to.file, ignored);
        else std::filesystem::resize_file(to.file, 0, ignored);
    } catch (const OutputError&) {  // it is not the run's to change
    }
}

bool is_same_file(const std::string& a, const std::string& b) {
    std::error_code ignored;
    if (std::filesystem::exists(a, ignored))
        return std::filesystem::is_regular_file(a, ignored) &&
               std::filesystem::equivalent(a, b, ignored);
    const std::filesystem::path first = behind_links(a);
    const std::filesystem::path second = behind_links(b);
    return first.filename() == second.filename() &&
           std::filesystem::equivalent(first.parent_path(), second.parent_path(), ignored);
}

}  // namespace tutti
