#include "python/literals.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "python/gil.hpp"
#include "tutti/error.hpp"

namespace tutti::python {
namespace {

/// Which clause of several is being read, counted from 0.
using Place = std::optional<std::size_t>;

std::string prefix(Place place) { return place ? "clause " + std::to_string(*place) + ": " : ""; }

std::string shown(nb::handle object) {
    return nb::str(object_from([&] { return PyUnicode_FromFormat("%.80R", object.ptr()); }))
        .c_str();
}

[[noreturn]] void refuse_type(Place place, nb::handle object, const char* wanted) {
    throw nb::type_error((prefix(place) + shown(object) + " is not " + wanted).c_str());
}

[[noreturn]] void refuse_number(Place place, const std::string& number) {
    throw UsageError(prefix(place) + number + " is not a literal: variables go from 1 to " +
                     std::to_string(INT_MAX));
}

template <typename Integer>
bool is_literal(Integer number) {
    return number != 0 && std::cmp_less_equal(number, INT_MAX) && std::cmp_greater(number, INT_MIN);
}

int literal_from(nb::handle object, Place place) {
    PyObject* const raw = object.ptr();
    // `True` is an integer to Python, but whoever passes it did not mean variable 1.
    if (!PyLong_CheckExact(raw) && (PyBool_Check(raw) || !PyIndex_Check(raw)))
        refuse_type(place, object, "a literal, which is an integer");
    int overflow = 0;
    const long number = call_python([&] { return PyLong_AsLongAndOverflow(raw, &overflow); });
    if (number == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
    if (overflow != 0 || !is_literal(number)) refuse_number(place, shown(object));
    return static_cast<int>(number);
}

bool is_text(nb::handle object) {
    PyObject* const raw = object.ptr();
    return PyUnicode_Check(raw) || PyBytes_Check(raw) || PyByteArray_Check(raw);
}

template <typename Visit>
void for_each_item(nb::handle iterable, Place place, const char* wanted, Visit visit) {
    PyObject* const raw = iterable.ptr();
    if (PyList_CheckExact(raw) || PyTuple_CheckExact(raw)) {
        // A visit may run Python code that shortens the list.
        for (Py_ssize_t i = 0; i < PySequence_Fast_GET_SIZE(raw); ++i)
            visit(nb::borrow(PySequence_Fast_GET_ITEM(raw, i)));
        return;
    }
    if (is_text(iterable) || (Py_TYPE(raw)->tp_iter == nullptr && !PySequence_Check(raw)))
        refuse_type(place, iterable, wanted);
    const nb::object iterator = object_from([&] { return PyObject_GetIter(raw); });
    while (PyObject* const item = call_python([&] { return PyIter_Next(iterator.ptr()); }))
        visit(nb::steal(item));
    if (PyErr_Occurred() != nullptr) throw nb::python_error();
}

void append_literals(nb::handle iterable, Place place, std::vector<int>& literals) {
    for_each_item(iterable, place, "an iterable of literals",
                  [&](nb::handle item) { literals.push_back(literal_from(item, place)); });
}

/// Whether a format of the module `struct` is a signed integer, or nothing if it is no integer.
std::optional<bool> signedness(std::string_view format) {
    if (format.find_first_of("@^=<>!") == 0) format.remove_prefix(1);
    if (format.size() != 1 || format.find_first_of("bhilqnBHILQN") != 0) return std::nullopt;
    return format[0] >= 'a';
}

std::string_view format_of(const Py_buffer& array) {
    return array.format != nullptr ? array.format : "B";
}

bool has_foreign_byte_order(const Py_buffer& array) {
    return format_of(array).find_first_of(std::endian::native == std::endian::little ? ">!"
                                                                                     : "<") == 0;
}

template <typename Integer>
Integer integer_at(const char* place, bool reversed) {
    std::array<char, sizeof(Integer)> bytes{};
    std::memcpy(bytes.data(), place, bytes.size());
    if (reversed) std::ranges::reverse(bytes);
    return std::bit_cast<Integer>(bytes);
}

}  // namespace

int read_literal(nb::handle object) { return literal_from(object, std::nullopt); }

std::vector<int> read_literals(nb::handle iterable) {
    std::vector<int> literals;
    if (PyList_CheckExact(iterable.ptr())) literals.reserve(nb::len(iterable));
    append_literals(iterable, std::nullopt, literals);
    return literals;
}

void Clauses::read_iterable(nb::handle iterable) {
    for_each_item(iterable, std::nullopt, "an iterable of clauses", [&](nb::handle clause) {
        append_literals(clause, count_, words_);
        words_.push_back(0);
        ++count_;
    });
}

template <typename Integer>
void Clauses::read_array(const Py_buffer& array) {
    const bool matrix = array.ndim == 2;
    const Py_ssize_t rows = array.shape[0];
    const Py_ssize_t columns = matrix ? array.shape[1] : 1;
    // ctypes gives no strides, even when asked.
    const bool strided = array.strides != nullptr;
    const Py_ssize_t row_step = strided ? array.strides[0] : columns * array.itemsize;
    const Py_ssize_t column_step = strided && matrix ? array.strides[1] : array.itemsize;
    const auto* const bytes = static_cast<const char*>(array.buf);
    const bool reversed = has_foreign_byte_order(array);

    words_.reserve(static_cast<std::size_t>(matrix ? rows * (columns + 1) : rows));
    for (Py_ssize_t row = 0; row < rows; ++row) {
        for (Py_ssize_t column = 0; column < columns; ++column) {
            const auto number =
                integer_at<Integer>(bytes + row * row_step + column * column_step, reversed);
            if (!is_literal(number) && (matrix || number != 0))
                refuse_number(count_, std::to_string(number));
            words_.push_back(static_cast<int>(number));
        }
        if (matrix) words_.push_back(0);
        if (words_.back() == 0) ++count_;
    }
    if (!words_.empty() && words_.back() != 0)
        throw UsageError(prefix(count_) + "in an array of one dimension, 0 must end each clause");
}

Clauses Clauses::read(nb::handle source) {
    Clauses clauses;
    // The buffer of a masked array would also show what is masked.
    if (!PyObject_CheckBuffer(source.ptr()) || is_text(source) ||
        call_python([&] { return PyObject_HasAttrString(source.ptr(), "mask") != 0; })) {
        clauses.read_iterable(source);
        return clauses;
    }
    Py_buffer array;
    if (call_python([&] { return PyObject_GetBuffer(source.ptr(), &array, PyBUF_RECORDS_RO); }) !=
        0)
        throw nb::python_error();
    const std::unique_ptr<Py_buffer, void (*)(Py_buffer*)> release(&array, PyBuffer_Release);
    if (array.ndim != 1 && array.ndim != 2)
        throw UsageError("an array of clauses has 1 or 2 dimensions, not " +
                         std::to_string(array.ndim));

    const std::optional<bool> is_signed = signedness(format_of(array));
    const auto read_as = [&]<typename Signed>(Signed /*zero*/) {
        if (!is_signed || array.itemsize != sizeof(Signed)) return false;
        if (*is_signed) clauses.read_array<Signed>(array);
        else clauses.read_array<std::make_unsigned_t<Signed>>(array);
        return true;
    };
    if (!read_as(std::int64_t{}) && !read_as(std::int32_t{}) && !read_as(std::int16_t{}) &&
        !read_as(std::int8_t{}))
        clauses.read_iterable(source);
    return clauses;
}

void Clauses::append(std::span<const int> clause) {
    const std::size_t start = words_.size();
    words_.resize(start + clause.size() + 1);  // in one step, so that a failure leaves no half
    std::copy(clause.begin(), clause.end(), words_.data() + start);
    ++count_;
}

void Clauses::extend(Clauses more) {
    if (words_.empty()) words_ = std::move(more.words_);
    else words_.insert(words_.end(), more.words_.begin(), more.words_.end());
    count_ += more.count_;
}

nb::object ListMaker::object_of(int literal) {
    constexpr std::size_t most_kept = 1 << 18;
    const std::size_t index = 2 * static_cast<std::size_t>(std::abs(literal)) + (literal < 0);
    if (index >= most_kept) return nb::int_(literal);
    if (index >= objects_.size()) objects_.resize(index + 1);
    if (!objects_[index].is_valid()) objects_[index] = nb::int_(literal);
    return objects_[index];
}

nb::list ListMaker::operator()(std::span<const int> literals) {
    // Making a list can start a garbage collection, and so run Python code.
    auto list = nb::borrow<nb::list>(object_from([&] { return PyList_New(std::ssize(literals)); }));
    Py_ssize_t position = 0;
    for (const int literal : literals)
        PyList_SET_ITEM(list.ptr(), position++, object_of(literal).release().ptr());
    return list;
}

}  // namespace tutti::python
