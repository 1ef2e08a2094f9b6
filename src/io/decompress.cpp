#include "io/decompress.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <cstring>
#include <vector>

#include "base/text.hpp"
#include "io/compression_format.hpp"

namespace tutti {
namespace {

enum class Progress { more, stream_end, damaged };

/// Decodes one stream. libarchive would serve for all the formats, but it does not check gzip's
/// CRC, and a damaged formula could then get an answer. So each has its own library.
struct Codec {
    Codec() = default;
    Codec(const Codec&) = delete;
    Codec& operator=(const Codec&) = delete;
    virtual ~Codec() = default;

    /// Shortens both spans by what it consumed and produced.
    virtual Progress step(std::span<char>& in, std::span<char>& out) = 0;
};

/// zlib, liblzma and libbz2 describe their buffers with the same four fields.
template <typename Stream, typename Decode>
int step_through(Stream& stream, std::span<char>& in, std::span<char>& out, const Decode& decode) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(in.data());
    stream.avail_in = static_cast<unsigned>(in.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
    stream.avail_out = static_cast<unsigned>(out.size());
    const int status = decode();
    in = in.last(stream.avail_in);
    out = out.last(stream.avail_out);
    return status;
}

struct Gzip final : Codec {
    z_stream stream{};

    Gzip() {
        if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
    }
    ~Gzip() override { inflateEnd(&stream); }
    Progress step(std::span<char>& in, std::span<char>& out) override {
        const int status =
            step_through(stream, in, out, [&] { return inflate(&stream, Z_NO_FLUSH); });
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        if (status == Z_STREAM_END) return Progress::stream_end;
        return status == Z_OK || status == Z_BUF_ERROR ? Progress::more : Progress::damaged;
    }
};

struct Lzma final : Codec {
    lzma_stream stream{};

    explicit Lzma(Compression format) {
        const lzma_ret status = format == Compression::xz
                                    ? lzma_stream_decoder(&stream, UINT64_MAX, 0)
                                    : lzma_alone_decoder(&stream, UINT64_MAX);
        if (status != LZMA_OK) throw std::bad_alloc();
    }
    ~Lzma() override { lzma_end(&stream); }
    Progress step(std::span<char>& in, std::span<char>& out) override {
        const int status =
            step_through(stream, in, out, [&] { return lzma_code(&stream, LZMA_RUN); });
        if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
        if (status == LZMA_FORMAT_ERROR || status == LZMA_OPTIONS_ERROR)
            throw SourceError("the data is damaged, or packed with settings that liblzma lacks");
        if (status == LZMA_STREAM_END) return Progress::stream_end;
        return status == LZMA_OK || status == LZMA_BUF_ERROR ? Progress::more : Progress::damaged;
    }
};

struct Bzip2 final : Codec {
    bz_stream stream{};

    Bzip2() {
        if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
    }
    ~Bzip2() override { BZ2_bzDecompressEnd(&stream); }
    Progress step(std::span<char>& in, std::span<char>& out) override {
        const int status = step_through(stream, in, out, [&] { return BZ2_bzDecompress(&stream); });
        if (status == BZ_MEM_ERROR) throw std::bad_alloc();
        if (status == BZ_STREAM_END) return Progress::stream_end;
        return status == BZ_OK ? Progress::more : Progress::damaged;
    }
};

struct Zstd final : Codec {
    ZSTD_DCtx* context = ZSTD_createDCtx();

    Zstd() {
        if (context == nullptr) throw std::bad_alloc();
        // Files written with `zstd --long` need more than the default window.
        ZSTD_DCtx_setParameter(context, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
    ~Zstd() override { ZSTD_freeDCtx(context); }
    Progress step(std::span<char>& in, std::span<char>& out) override {
        ZSTD_inBuffer input{in.data(), in.size(), 0};
        ZSTD_outBuffer output{out.data(), out.size(), 0};
        const std::size_t status = ZSTD_decompressStream(context, &output, &input);
        in = in.subspan(input.pos);
        out = out.subspan(output.pos);
        if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
        if (ZSTD_isError(status) != 0) return Progress::damaged;
        return status == 0 ? Progress::stream_end : Progress::more;
    }
};

std::unique_ptr<Codec> make_codec(Compression format) {
    if (format == Compression::gzip) return std::make_unique<Gzip>();
    if (format == Compression::bzip2) return std::make_unique<Bzip2>();
    if (format == Compression::zstd) return std::make_unique<Zstd>();
    return std::make_unique<Lzma>(format);
}

class Decompressor final : public ByteSource {
public:
    Decompressor(std::unique_ptr<ByteSource> packed, Compression format, std::string& ignored)
        : packed_(std::move(packed)),
          format_(format),
          codec_(make_codec(format)),
          ignored_(ignored) {}

private:
    std::size_t produce(std::span<char> into) override {
        const std::span<char> room = into.first(std::min(into.size(), buffer_.size() * 16));
        std::span<char> out = room;
        while (codec_ && out.size() == room.size()) {
            const bool exhausted = look_ahead(1).empty();
            const Progress progress = codec_->step(in_, out);
            if (progress == Progress::damaged) fail("damaged");
            if (progress == Progress::stream_end) begin_next_stream();
            else if (exhausted && out.size() == room.size()) fail("truncated");
        }
        return room.size() - out.size();
    }

    /// The bytes that wait to be decoded: at least `count`, unless the source ends sooner.
    std::string_view look_ahead(std::size_t count) {
        while (in_.size() < count && !ended_) {
            if (!in_.empty()) std::memmove(buffer_.data(), in_.data(), in_.size());
            const std::size_t fresh = packed_->read(std::span(buffer_).subspan(in_.size()));
            in_ = std::span(buffer_).first(in_.size() + fresh);
            bytes_read_ += fresh;
            ended_ = fresh == 0;
        }
        return {in_.data(), in_.size()};
    }

    /// Leaves no codec if no stream follows.
    void begin_next_stream() {
        codec_.reset();
        while (look_ahead(1).starts_with('\0')) in_ = in_.subspan(1);  // padding
        const std::string_view start = look_ahead(signature_size);
        if (start.empty()) return;
        if (const std::optional<Compression> next = compression_of(start)) {
            format_ = *next;
            codec_ = make_codec(format_);
            return;
        }
        if (is_cut_signature(start, format_)) fail("truncated");
        const std::string remark = concat("what follows the ", name_of(format_), " data at offset ",
                                          bytes_read_ - start.size(), " is not compressed");
        if (format_ != Compression::gzip && format_ != Compression::bzip2)
            throw SourceError(remark);
        ignored_ = remark;
    }

    [[noreturn]] void fail(std::string_view state) const {
        throw SourceError(concat("the ", name_of(format_), " data is ", state));
    }

    std::unique_ptr<ByteSource> packed_;
    Compression format_;
    std::unique_ptr<Codec> codec_;  // null after the last stream
    std::string& ignored_;
    std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 16);
    std::span<char> in_;
    std::uint64_t bytes_read_ = 0;
    bool ended_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source, std::string& ignored) {
    const std::optional<Compression> format = compression_of(source->peek(signature_size));
    if (!format) return source;
    return std::make_unique<Decompressor>(std::move(source), *format, ignored);
}

}  // namespace tutti
