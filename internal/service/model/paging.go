package model

import "cmp"

// Page is part of a longer answer.
type Page[T any] struct {
	Items []T
	Next  string
}

// Paging chooses a [Page]. The zero value is the first 100 items.
type Paging struct {
	After string
	Limit int
}

// The number of items on a page if none is asked for, and the most that can be.
const defaultPageSize, maxPageSize = 100, 1000

// Size returns how many items the page is to have.
func (p Paging) Size() int { return min(cmp.Or(max(p.Limit, 0), defaultPageSize), maxPageSize) }

// PageOf makes a page of the first items, given one more than fit if there are more. cursor returns the Next of a
// page that ends with an item.
func PageOf[T any](items []T, size int, cursor func(T) string) Page[T] {
	if len(items) <= size {
		return Page[T]{Items: items}
	}
	return Page[T]{Items: items[:size], Next: cursor(items[size-1])}
}
