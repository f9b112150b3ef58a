// Package lists declares the commands on lists.
package lists

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

var Commands = []command.Command{
	{
		Usage:   "len(list: list|string)",
		Help:    "The number of items of a list, of rows of a matrix, or of characters of a string.",
		Example: "len([[1, 2, 3], [4, 5, 6]])",
		Output:  "2",
		Exact:   true,
		Run: func(c *command.Call) value.Value {
			if text, ok := command.As[string](c.Value("list")); ok {
				return utf8.RuneCountInString(text)
			}
			c.UseShape(c.Value("list"))
			length, _ := value.Len(c.Value("list"))
			return length
		},
	},
	{
		Usage:   "sum(list: list)",
		Help:    "The sum of scalars, series, vectors or matrices; 0 for an empty list.",
		Example: "sum([1/n^2 for n in 1..4])",
		Output:  "205/144",
		Run: func(c *command.Call) value.Value {
			if s, ok := value.AsSparse(c.Value("list")); ok {
				rows, _ := value.Len(s)
				return c.Mul(slices.Repeat(value.List{value.Int(1)}, rows), s)
			}
			return c.Sum(c.List("list"))
		},
	},
	{
		Usage:   "prod(list: list)",
		Help:    "The product of the items in their order; 1 for an empty list.",
		Example: "prod(1..10)",
		Output:  "3628800",
		Run:     func(c *command.Call) value.Value { return c.Product(c.List("list")) },
	},
	{
		Usage:   "min(values...)",
		Help:    "The least of some real numbers, given as a list or as several arguments.",
		Example: "min([3, 1/2, 2])",
		Output:  "1/2",
		Run:     func(c *command.Call) value.Value { return slices.MinFunc(candidates(c), c.Compare) },
	},
	{
		Usage:   "max(values...)",
		Help:    "The greatest of some real numbers, given as a list or as several arguments.",
		Example: "max(3, 22/7, -1)",
		Output:  "22/7",
		Run:     func(c *command.Call) value.Value { return slices.MaxFunc(candidates(c), c.Compare) },
	},
	{
		Usage: "sort(list: list, key=: function)",
		Help: "The list in ascending order: numbers by real and then imaginary part, symbolic scalars in a fixed order, " +
			"strings and lists as in a dictionary. With `key=`, the order is that of `key(item)`. Ties keep their places.",
		Example: "sort([3, -4, 1], key=v -> v^2)",
		Output:  "[1, 3, -4]",
		Carries: true,
		Run:     sortList,
	},
	{
		Usage:   "concat(parts...: list|string)",
		Help:    "Lists, or strings, joined end to end. Matrices are lists of rows, so they are stacked.",
		Example: "concat([a, b], 1..3)",
		Output:  "[a, b, 1, 2, 3]",
		Carries: true,
		Run:     concat,
	},
	{
		Usage:   "reverse(list: list)",
		Help:    "The list from its last item to its first.",
		Example: "reverse(1..3)",
		Output:  "[3, 2, 1]",
		Carries: true,
		Run: func(c *command.Call) value.Value {
			if s, ok := value.AsSparse(c.Value("list")); ok {
				m := c.Stored(s)
				rows := matrix.Span(0, m.Rows)
				slices.Reverse(rows)
				return c.MatrixOf(sparse.Select(c.EntryRing(), m, rows, nil))
			}
			list := slices.Clone(c.List("list"))
			slices.Reverse(list)
			return list
		},
	},
	{
		Usage:   "map(f: function, list: list)",
		Help:    "The list of `f(item)`, where `f` is a function or the name of a command.",
		Example: "map(len, [[a], [b, c]])",
		Output:  "[1, 2]",
		Carries: true,
		Run: func(c *command.Call) value.Value {
			f := c.Function("f")
			length, item, _ := value.Items(c.Value("list"))
			results, entries := make(value.List, length), 0
			for i := range results {
				results[i] = value.Of(f(item(i)))
				inner, _ := value.Len(results[i])
				entries += inner
				c.Allow(float64(entries))
			}
			return c.Admit(results)
		},
	},
	{
		Usage:   "all(conditions: list)",
		Help:    "Whether every item of a list is true.",
		Example: "all([n^2 >= n for n in 0..5])",
		Output:  "true",
		Run:     func(c *command.Call) value.Value { return !slices.Contains(truths(c), false) },
	},
	{
		Usage:   "any(conditions: list)",
		Help:    "Whether some item of a list is true.",
		Example: "any([n^2 == 2 for n in 0..5])",
		Output:  "false",
		Run:     func(c *command.Call) value.Value { return slices.Contains(truths(c), true) },
	},
}

func candidates(c *command.Call) value.List {
	values := c.Values("values")
	if len(values) == 1 {
		if list, ok := value.AsList(values[0]); ok {
			values = list
		}
	}
	if len(values) == 0 {
		work.Fail("there is nothing to choose from. Give at least one number")
	}
	c.Compare(values[0], values[0]) // a single value must be real too
	return values
}

func sortList(c *command.Call) value.Value {
	type pair struct{ key, item value.Value }
	pairs := make([]pair, 0, len(c.List("list")))
	for _, item := range c.List("list") {
		c.Meter().Check()
		key := item
		if c.Has("key") {
			key = c.Function("key")(item)
		}
		pairs = append(pairs, pair{key, item})
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return c.Env.Order(a.key, b.key) })
	return value.ListOf(pairs, func(p pair) value.Value { return p.item })
}

// stacked joins matrices of one width, and reports false unless one of them is sparse.
func stacked(c *command.Call, parts value.List) (value.Value, bool) {
	if !slices.ContainsFunc(parts, command.Is[*value.Sparse]) {
		return nil, false
	}
	height := 0
	_, width, _ := value.Shape(parts[0])
	for _, part := range parts {
		rows, cols, ok := value.Shape(part)
		if !ok || cols != width {
			return nil, false
		}
		height += rows
	}
	b := c.NewMatrix(height, width)
	for _, part := range parts {
		m := c.Stored(part)
		refs := b.InternAll(m.Table)
		for i := range m.Rows {
			b.PutRow(0, m.Row(i), refs)
			b.EndRow()
		}
	}
	return c.MatrixOf(b.Matrix()), true
}

func concat(c *command.Call) value.Value {
	if whole, ok := stacked(c, c.Values("parts")); ok {
		return whole
	}
	var lists []value.List
	var texts []string
	size := 0
	for _, part := range c.Values("parts") {
		if list, ok := value.AsList(part); ok {
			lists, size = append(lists, list), size+len(list)
		} else if text, ok := command.As[string](part); ok {
			texts, size = append(texts, text), size+len(text)
		}
	}
	c.Allow(float64(size))
	switch {
	case texts == nil:
		return c.Admit(slices.Concat(lists...))
	case lists != nil:
		work.Fail("a string and a list cannot be joined. Put the string in a list of its own")
	}
	return strings.Join(texts, "")
}

func truths(c *command.Call) []bool {
	var list []bool
	for i, item := range c.List("conditions") {
		truth, ok := command.As[bool](item)
		if !ok {
			c.Blame("conditions", "item %d is %s, but each must be true or false", i+1, value.Describe(item))
		}
		list = append(list, truth)
	}
	return list
}
