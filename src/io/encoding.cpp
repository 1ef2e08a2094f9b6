#include "io/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>

#include "base/text.hpp"

namespace tutti {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    const char* name;
    std::string_view mark;
};

// UTF-32 comes first, because its mark begins like that of UTF-16.
constexpr std::array encodings{
    Encoding{"UTF-32LE", "\xff\xfe\0\0"sv}, Encoding{"UTF-32BE", "\0\0\xfe\xff"sv},
    Encoding{"UTF-16LE", "\xff\xfe"sv},     Encoding{"UTF-16BE", "\xfe\xff"sv},
    Encoding{"UTF-8", "\xef\xbb\xbf"sv},
};

class Transcoder final : public ByteSource {
public:
    Transcoder(std::unique_ptr<ByteSource> wide, const Encoding& encoding)
        : wide_(std::move(wide)),
          encoding_(encoding.name),
          converter_(iconv_open("UTF-8", encoding.name)),
          offset_(encoding.mark.size()) {
        if (reinterpret_cast<std::intptr_t>(converter_) == -1)
            throw SourceError(concat("cannot read ", encoding_, ": ", describe_errno(errno)));
    }
    ~Transcoder() override { iconv_close(converter_); }

private:
    std::size_t produce(std::span<char> into) override {
        if (ready_.empty()) convert();
        const std::size_t count = ready_.copy(into.data(), into.size());
        ready_.remove_prefix(count);
        return count;
    }

    void convert() {
        std::string units(wide_->peek(text_.size() / 2));
        char* in = units.data();
        char* out = text_.data();
        std::size_t left = units.size();
        std::size_t room = text_.size();
        iconv(converter_, &in, &left, &out, &room);
        // A fault further on is met again, at the start of the next call.
        if (left > 0 && left == units.size())
            throw SourceError(errno == EINVAL ? "truncated in the middle of a character"
                                              : concat("byte ", offset_, " is not ", encoding_));
        wide_->skip_peeked(units.size() - left);
        offset_ += units.size() - left;
        ready_ = {text_.data(), text_.size() - room};
    }

    std::unique_ptr<ByteSource> wide_;
    std::string_view encoding_;
    iconv_t converter_;
    std::uint64_t offset_;
    std::string text_ = std::string(std::size_t{1} << 16, '\0');
    std::string_view ready_;  // what has not been read of it
};

}  // namespace

std::unique_ptr<ByteSource> decoded(std::unique_ptr<ByteSource> source, std::string& encoding) {
    for (const Encoding& candidate : encodings) {
        if (source->peek(candidate.mark.size()) != candidate.mark) continue;
        source->skip_peeked(candidate.mark.size());
        encoding = candidate.name;
        if (encoding == "UTF-8") break;
        return std::make_unique<Transcoder>(std::move(source), candidate);
    }
    return source;
}

}  // namespace tutti
