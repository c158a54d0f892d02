package flame

import (
	"errors"
	"fmt"
	"strings"
)

// The limits of one statement.
const (
	maxBrackets  = 50
	maxStatement = 10_000 // bytes
)

// A piece is the text of a statement.
type piece struct {
	line   int // counted from 0
	text   string
	equals int // the place of its assignment's =, or none
}

// split cuts a body at semicolons and line ends that are outside brackets and quotes, and drops
// comments. A line with no assignment continues the one before. With an error comes its line.
func split(body string) (pieces []piece, line int, err error) {
	var text []byte
	var quote byte
	depth, start, equals, joins := 0, 0, none, false
	body += "\n"
	for i := 0; i < len(body); i++ {
		c := body[i]
		switch {
		case quote != 0 && c == '\\' && body[i+1] != '\n':
			text, c, i = append(text, c), body[i+1], i+1
		case quote != 0 && c == '\n':
			return nil, line, errors.New("a text in quotes has no end")
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'' || c == '`':
			quote = c
		case strings.HasPrefix(body[i:], "//"):
			i += strings.IndexByte(body[i:], '\n') - 1
			continue
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == '=' && depth == 0 && equals == none && body[i+1] != '=' && (i == 0 || !strings.Contains("=!<>", body[i-1:i])):
			equals = len(text)
		case (c == '\n' || c == ';') && depth <= 0:
			if last := len(pieces) - 1; equals == none && joins {
				pieces[last].text += "\n" + string(text)
			} else if strings.TrimSpace(string(text)) != "" {
				pieces, joins = append(pieces, piece{start, string(text), equals}), true
			}
			if joins = joins && c == '\n'; c == '\n' {
				line++
			}
			text, start, equals, depth = nil, line, none, 0
			if len(pieces) == 0 || len(pieces[len(pieces)-1].text) <= maxStatement {
				continue
			}
			return nil, pieces[len(pieces)-1].line, fmt.Errorf("a statement is longer than %d characters", maxStatement)
		}
		if text = append(text, c); depth > maxBrackets {
			return nil, line, fmt.Errorf("brackets nest more than %d deep", maxBrackets)
		} else if c == '\n' {
			line++
		}
	}
	if depth > 0 {
		return nil, start, errors.New("a bracket is not closed")
	}
	return pieces, line, nil
}
