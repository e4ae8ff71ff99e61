/* Arduino's String, and how it writes numbers. */
#ifndef LINELOCK_ARDUINO_WSTRING_H
#define LINELOCK_ARDUINO_WSTRING_H

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string>
#include <type_traits>

class __FlashStringHelper; /* NOLINT(bugprone-reserved-identifier) */
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

#define DEC 10
#define HEX 16
#define OCT 8
#define BIN 2

class String {
    template <class T>
    using if_whole =
        typename std::enable_if<std::is_integral<T>::value || std::is_enum<T>::value>::type;

  public:
    String(const char *from = "") : text(from ? from : "") {
    }
    String(const __FlashStringHelper *from) : String(reinterpret_cast<const char *>(from)) {
    }
    explicit String(char letter) : text(1, letter) {
    }
    explicit String(double number, int decimals = 2) {
        char digits[400];
        snprintf(digits, sizeof digits, "%.*f", decimals, number);
        text = digits;
    }
    /* Only decimal has a sign. In another base a negative number has a board's 32 bits. */
    template <class T, class = if_whole<T>> explicit String(T number, int base = DEC) {
        const bool is_negative = number < T() && base == DEC;
        const unsigned radix = base < BIN || base > 36 ? DEC : unsigned(base);
        uint64_t rest = is_negative ? 0 - uint64_t(number) : uint64_t(number);
        rest = number < T() && !is_negative ? uint32_t(rest) : rest;
        do {
            text.insert(text.begin(), "0123456789abcdefghijklmnopqrstuvwxyz"[rest % radix]);
        } while ((rest /= radix) != 0);
        text.insert(0, is_negative ? "-" : "");
    }

    const char *c_str() const {
        return text.c_str();
    }
    unsigned length() const {
        return unsigned(text.size());
    }
    bool isEmpty() const {
        return text.empty();
    }
    bool reserve(unsigned) {
        return true;
    }
    char charAt(unsigned at) const {
        return at < length() ? text[at] : '\0';
    }
    char operator[](unsigned at) const {
        return charAt(at);
    }
    long toInt() const {
        return strtol(c_str(), nullptr, DEC);
    }
    float toFloat() const {
        return strtof(c_str(), nullptr);
    }
    void toCharArray(char *to, unsigned bytes) const {
        snprintf(to, bytes, "%s", c_str());
    }

    template <class T> String &operator+=(const T &more) {
        text += String(more).text;
        return *this;
    }
    template <class T> bool concat(const T &more) {
        return *this += more, true;
    }
    template <class T> String operator+(const T &more) const {
        return String(*this) += more;
    }
    friend String operator+(const char *left, const String &right) {
        return String(left) += right;
    }

    bool equals(const String &other) const {
        return text == other.text;
    }
    bool operator==(const String &other) const {
        return equals(other);
    }
    bool operator!=(const String &other) const {
        return !equals(other);
    }
    bool operator<(const String &other) const {
        return text < other.text;
    }
    bool equalsIgnoreCase(const String &other) const {
        return changed(tolower) == other.changed(tolower);
    }
    bool startsWith(const String &start) const {
        return indexOf(start) == 0;
    }
    bool endsWith(const String &end) const {
        return length() >= end.length() && substring(length() - end.length()) == end;
    }
    template <class T> int indexOf(const T &part, unsigned from = 0) const {
        return int(text.find(String(part).text, from));
    }
    template <class T> int lastIndexOf(const T &part) const {
        return int(text.rfind(String(part).text));
    }
    String substring(unsigned first, unsigned end = ~0U) const {
        return first < length() && first < end ? text.substr(first, end - first).c_str() : "";
    }

    void remove(unsigned first, unsigned count = ~0U) {
        text.erase(first < length() ? first : length(), count);
    }
    template <class T, class U> void replace(const T &from, const U &to) {
        const std::string before = String(from).text, after = String(to).text;
        for (size_t at = 0; !before.empty() && (at = text.find(before, at)) != std::string::npos;
             at += after.size()) {
            text.replace(at, before.size(), after);
        }
    }
    void trim() {
        text.erase(text.find_last_not_of(" \t\r\n") + 1);
        text.erase(0, text.find_first_not_of(" \t\r\n"));
    }
    void toUpperCase() {
        text = changed(toupper);
    }
    void toLowerCase() {
        text = changed(tolower);
    }

  private:
    std::string changed(int (*change)(int)) const {
        std::string result = text;
        for (char &letter : result) {
            letter = char(change(static_cast<unsigned char>(letter)));
        }
        return result;
    }

    std::string text;
};

#endif
