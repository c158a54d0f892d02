package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenWord
	tokenInt
	tokenFloat
	tokenString
	tokenSign
)

type token struct {
	Span
	kind tokenKind
	text string // of a string, without its quotes and escapes
}

// signs has each sign before any that it starts with. `>>` is read as two, since
// it also ends nested types.
var signs = []string{
	"<<+", "+<-", "<-", "<<", "<+", "<=", ">-", ">=", "->", "!=", "::",
	"+", "-", "*", "/", "^", "<", ">", "=", "!", "?", ":", ";", ",", ".", "#", "°", "@", "(", ")", "[", "]", "{", "}",
}

func lex(source *Source) (tokens []token, err error) {
	for at := 0; at < len(source.Text); {
		rest := source.Text[at:]
		kind, n, problem := scan(rest)
		span := Span{source, at, at + n}
		at += n
		switch {
		case problem != "":
			return nil, &Error{span, problem}
		case kind == tokenString:
			tokens = append(tokens, token{span, kind, unescape(rest[1 : n-1])})
		case rest[:n] == "°": // the old way to write #
			tokens = append(tokens, token{span, kind, "#"})
		case kind != tokenEnd:
			tokens = append(tokens, token{span, kind, rest[:n]})
		}
	}
	end := len(strings.TrimRight(source.Text, " \t\r\n"))
	return append(tokens, token{Span: Span{source, end, end}}), nil
}

// scan measures the token at the start of s. Space and comments are tokenEnd.
func scan(s string) (kind tokenKind, n int, problem string) {
	switch c := s[0]; {
	case c == ' ' || c == '\t' || c == '\r' || c == '\n':
		return tokenEnd, 1, ""
	case strings.HasPrefix(s, "//"):
		return tokenEnd, run(s, 0, func(c byte) bool { return c != '\n' && c != '\r' }), ""
	case strings.HasPrefix(s, "/*"):
		if end := strings.Index(s[2:], "*/"); end >= 0 {
			return tokenEnd, end + 4, ""
		}
		return tokenEnd, 2, "this comment is never closed with */"
	case c == '"' || c == '\'':
		for i := 1; i < len(s); i++ {
			switch s[i] {
			case '\\':
				i++
			case c:
				return tokenString, i + 1, ""
			}
		}
		return tokenEnd, 1, "this text has no closing quote"
	case isLetter(c) || len(s) > 1 && (c == '2' || c == '3') && (s[1] == 'd' || s[1] == 'D'):
		return tokenWord, run(s, 0, func(c byte) bool { return isLetter(c) || isDigit(c) }), ""
	case isDigit(c):
		kind, n = scanNumber(s)
		return kind, n, ""
	}
	for _, sign := range signs {
		if strings.HasPrefix(s, sign) {
			return tokenSign, len(sign), ""
		}
	}
	r, n := utf8.DecodeRuneInString(s)
	return tokenEnd, n, fmt.Sprintf("GAML does not allow the character %q (%U) outside quotes and comments", r, r)
}

func scanNumber(s string) (tokenKind, int) {
	whole := run(s, 0, isDigit)
	n := whole
	if n+1 < len(s) && s[n] == '.' && isDigit(s[n+1]) {
		n = run(s, n+1, isDigit)
	}
	if n+1 < len(s) && (s[n] == 'e' || s[n] == 'E') {
		digits := n + 1
		if s[digits] == '+' || s[digits] == '-' {
			digits++
		}
		if end := run(s, digits, isDigit); end > digits {
			n = end
		}
	}
	if n == whole {
		return tokenInt, n
	}
	return tokenFloat, n
}

func run(s string, from int, accept func(byte) bool) int {
	for from < len(s) && accept(s[from]) {
		from++
	}
	return from
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' || c == '$'
}

func unescape(s string) string {
	var out []uint16
	for s != "" {
		r, n := utf8.DecodeRuneInString(s)
		if r == '\\' && len(s) > 1 {
			if i := strings.IndexByte(`btnfr"'\`, s[1]); i >= 0 {
				r, n = rune("\b\t\n\f\r\"'\\"[i]), 2
			} else if code, err := strconv.ParseUint(s[2:min(6, len(s))], 16, 16); s[1] == 'u' && len(s) >= 6 && err == nil {
				out, s = append(out, uint16(code)), s[6:]
				continue
			}
		}
		out, s = utf16.AppendRune(out, r), s[n:]
	}
	return string(utf16.Decode(out))
}

// FloatLiteral returns the literal of a finite float, which is also one in JSON.
func FloatLiteral(f float64) string {
	text := strconv.FormatFloat(f, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

// Quote returns a GAML literal for any text.
func Quote(s string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, code := range utf16.Encode([]rune(s)) {
		if code < ' ' || code > '~' || strings.ContainsRune(`"'\*`, rune(code)) {
			fmt.Fprintf(&b, `\u%04x`, code)
		} else {
			b.WriteByte(byte(code))
		}
	}
	return b.String() + `"`
}
