package work

import (
	"errors"
	"fmt"
)

// The kinds of failure that callers tell apart, with errors.Is.
var (
	ErrInterrupted    = errors.New("interrupted")
	ErrDivisionByZero = errors.New("division by zero")
	// ErrUndecided means that an answer exists but could not be proved.
	ErrUndecided = errors.New("cannot decide")
	// ErrPrecision means that a series ran out of known terms; more input terms may help.
	ErrPrecision = errors.New("not enough terms")
	// ErrLimit means that one of the Limits would be passed.
	ErrLimit = errors.New("limit passed")
)

// abort is the panic that carries a failure to the nearest Catch.
type abort struct{ err error }

// Error makes a failure that nothing caught readable in a stack trace.
func (a abort) Error() string { return a.err.Error() }

// kindError has its own message, and matches its kind.
type kindError struct {
	kind    error
	message string
}

func (e kindError) Error() string { return e.message }
func (e kindError) Unwrap() error { return e.kind }

// Throw abandons the computation with err.
func Throw(err error) { panic(abort{err}) }

// Fail abandons the computation with a message for the user: the cause, then the way out.
func Fail(format string, args ...any) { Throw(fmt.Errorf(format, args...)) }

// FailAs is Fail with an error that matches kind.
func FailAs(kind error, format string, args ...any) {
	Throw(kindError{kind, fmt.Sprintf(format, args...)})
}

// Catch runs f and returns the failure that ended it, if any. Other panics pass through.
func Catch(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

// Try runs f and reports whether it finished. It absorbs only failures of the given kind.
func Try(kind error, f func()) bool {
	err := Catch(f)
	if err != nil && !errors.Is(err, kind) {
		Throw(err)
	}
	return err == nil
}

// IsRefusal reports whether a computation failed for a reason that lies in its input.
func IsRefusal(err error) bool {
	return err != nil && !errors.Is(err, ErrInterrupted) && !errors.Is(err, ErrLimit)
}

// Succeeds runs f, and absorbs a refusal.
func Succeeds(f func()) bool {
	err := Catch(f)
	if err != nil && !IsRefusal(err) {
		Throw(err)
	}
	return err == nil
}
