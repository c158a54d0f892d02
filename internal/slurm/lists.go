package slurm

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const mostNodes = 1024

var (
	errList    = errors.New("is not a list like n[01-03,7],gpu1")
	errTooMany = fmt.Errorf("has more than %d nodes", mostNodes)

	// A piece of a name is some plain text, or ranges in brackets.
	piece = regexp.MustCompile(`^(?:([\w.-]+)|\[([\d,-]+)\])`)
	count = regexp.MustCompile(`^(\d+)(?:\(x(\d+)\))?$`)
)

// expandNames reads a list such as "n[01-03,7],rack[1-2]n[1-4]".
func expandNames(list string) (all []string, err error) {
	const longest = 255
	for names := []string{""}; ; {
		match := piece.FindStringSubmatch(list)
		if match == nil {
			return nil, errList
		}
		endings := []string{match[1]}
		if match[2] != "" {
			if endings, err = expandRanges(match[2]); err != nil {
				return nil, err
			}
		}
		if len(all)+len(names)*len(endings) > mostNodes {
			return nil, errTooMany
		}
		var longer []string
		for _, name := range names {
			for _, ending := range endings {
				if longer = append(longer, name+ending); len(name)+len(ending) > longest {
					return nil, errList
				}
			}
		}
		if names, list = longer, list[len(match[0]):]; list == "" {
			return append(all, names...), nil
		} else if list[0] == ',' {
			all, names, list = append(all, names...), []string{""}, list[1:]
		}
	}
}

// expandRanges reads "01-03,7". The numbers of a range are as wide as its first.
func expandRanges(ranges string) (all []string, err error) {
	for text := range strings.SplitSeq(ranges, ",") {
		first, last, isRange := strings.Cut(text, "-")
		if !isRange {
			last = first
		}
		from, fromOK := number(first)
		to, toOK := number(last)
		if !fromOK || !toOK || to < from {
			return nil, errList
		} else if to-from >= mostNodes-len(all) {
			return nil, errTooMany
		}
		for n := from; n <= to; n++ {
			all = append(all, fmt.Sprintf("%0*d", min(len(first), 300), n))
		}
	}
	return all, nil
}

// expandCounts reads "4(x2),8".
func expandCounts(list string) (all []int, ok bool) {
	for text := range strings.SplitSeq(list, ",") {
		match := count.FindStringSubmatch(text)
		if match == nil {
			return nil, false
		}
		cores, _ := number(match[1])
		times, _ := number(match[2])
		if match[2] == "" {
			times = 1
		}
		if cores == 0 || times == 0 || times > mostNodes-len(all) {
			return nil, false
		}
		all = append(all, slices.Repeat([]int{cores}, times)...)
	}
	return all, true
}

// number reads one that has no sign, or gives 0.
func number(text string) (n int, ok bool) {
	u, err := strconv.ParseUint(text, 10, 30)
	if err != nil {
		return 0, false
	}
	return int(u), true
}
