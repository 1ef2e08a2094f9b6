#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/clause_list.hpp"
#include "base/counters.hpp"
#include "base/maps.hpp"
#include "formula/variable_map.hpp"
#include "tutti/error.hpp"

// Values as bytes that mean the same on every machine. Numbers are varints, and a list follows its
// length. A structure takes part by listing its members, in a static `fields(self)`.
namespace tutti {

template <typename T>
concept Whole = std::is_integral_v<T> || std::is_enum_v<T>;
template <typename T>
concept HasFields = requires(T& value) {
    T::fields(value);
};

class Encoder {
public:
    template <typename... Values>
    void operator()(const Values&... values) {
        (put(values), ...);
    }

    std::string bytes;

private:
    template <Whole T>
    void put(T value) {
        auto number = static_cast<std::uint64_t>(value);
        for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
        bytes += static_cast<char>(number);
    }
    void put(double value) { put(std::bit_cast<std::uint64_t>(value)); }
    void put(Flag flag) { put(flag.set); }
    void put(Var var) { put(var.index()); }
    void put(Lit lit) { put(lit.index()); }
    void put(Image image) { put(image.literal()); }
    void put(const Counters& counters) {
        for (const CounterRow& row : counter_table) put(counters.*row.field);
    }
    void put(const std::string& text) {
        put(text.size());
        bytes += text;
    }
    void put(Lits clause) { put_all(clause.size(), clause); }
    void put(const ClauseList& clauses) { put_all(clauses.size(), clauses); }
    template <typename T>
    void put(const std::vector<T>& items) {
        put_all(items.size(), items);
    }
    template <typename T, std::size_t Size>
    void put(const std::array<T, Size>& items) {
        for (const T& item : items) put(item);
    }
    template <typename T>
    void put(const VarMap<T>& items) {
        put_all(items.variables(), items);
    }
    template <typename T>
    void put(const std::optional<T>& value) {
        put(value.has_value());
        if (value) put(*value);
    }
    template <typename A, typename B>
    void put(const std::pair<A, B>& pair) {
        (*this)(pair.first, pair.second);
    }
    template <HasFields T>
    void put(const T& value) {
        std::apply(*this, T::fields(value));
    }

    template <typename Range>
    void put_all(std::size_t size, const Range& items) {
        put(size);
        for (const auto& item : items) put(item);
    }
};

/// Bytes that no `Encoder` wrote. Only a fault between ranks lets it reach the user.
struct Garbled : Error {
    Garbled() : Error("a message between ranks is damaged") {}
};

/// Throws `Garbled` if the bytes run out.
class Decoder {
public:
    explicit Decoder(std::string_view bytes) : rest_(bytes) {}

    template <typename... Values>
    void operator()(Values&... values) {
        (get(values), ...);
    }

    void expect_end() const { require(rest_.empty()); }

private:
    static void require(bool holds) {
        if (!holds) throw Garbled();
    }

    std::uint64_t number() {
        std::uint64_t result = 0;
        for (unsigned shift = 0;; shift += 7) {
            require(!rest_.empty() && shift < 64);
            const auto byte = static_cast<unsigned char>(rest_.front());
            rest_.remove_prefix(1);
            result |= static_cast<std::uint64_t>(byte & 0x7f) << shift;
            if (byte < 0x80) return result;
        }
    }
    /// Each item takes a byte at least.
    std::size_t length() {
        const std::uint64_t items = number();
        require(items <= rest_.size());
        return items;
    }

    template <Whole T>
    void get(T& value) {
        value = static_cast<T>(number());
    }
    void get(double& value) { value = std::bit_cast<double>(number()); }
    void get(Flag& flag) { get(flag.set); }
    void get(Var& var) { var = Var(static_cast<std::uint32_t>(number())); }
    void get(Lit& lit) { lit = Lit::from_index(static_cast<std::uint32_t>(number())); }
    void get(Image& image) { image = Image(Lit::from_index(static_cast<std::uint32_t>(number()))); }
    void get(Counters& counters) {
        for (const CounterRow& row : counter_table) get(counters.*row.field);
    }
    void get(std::string& text) {
        const std::size_t size = length();
        text = rest_.substr(0, size);
        rest_.remove_prefix(size);
    }
    void get(ClauseList& clauses) {
        for (std::size_t left = length(); left > 0; --left)
            for (Lit& lit : clauses.add_blank(length())) get(lit);
    }
    template <typename T>
    void get(std::vector<T>& items) {
        items.resize(length());
        for (T& item : items) get(item);
    }
    template <typename T, std::size_t Size>
    void get(std::array<T, Size>& items) {
        for (T& item : items) get(item);
    }
    template <typename T>
    void get(VarMap<T>& items) {
        items.reset(length());
        for (T& item : items) get(item);
    }
    template <typename T>
    void get(std::optional<T>& value) {
        if (number() != 0) get(value.emplace(T()));
    }
    template <typename A, typename B>
    void get(std::pair<A, B>& pair) {
        (*this)(pair.first, pair.second);
    }
    template <HasFields T>
    void get(T& value) {
        std::apply(*this, T::fields(value));
    }

    std::string_view rest_;
};

template <typename T>
std::string encode(const T& value) {
    Encoder encoder;
    encoder(value);
    return std::move(encoder.bytes);
}

template <typename T>
T decode(std::string_view bytes) {
    Decoder decoder(bytes);
    T value{};
    decoder(value);
    decoder.expect_end();
    return value;
}

}  // namespace tutti
