// Package aside marks a cell that a front end runs for itself, such as a silent request. The user does not see
// its results, so they do not become the value of _.
package aside

import "context"

type key struct{}

// Mark returns the context for such a cell.
func Mark(ctx context.Context) context.Context { return context.WithValue(ctx, key{}, true) }

// Is reports whether a context was marked.
func Is(ctx context.Context) bool { return ctx.Value(key{}) != nil }
