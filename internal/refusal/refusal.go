// Package refusal has the one error type of the library. Users know it as demog.Refusal.
package refusal

import "fmt"

// Error says why the library will not do what was asked: the data is bad, an argument is
// wrong, or the question has no answer. It is never a fault in the library.
type Error struct {
	Package string // such as "demog", or "" where the reason names a file or a check instead
	Reason  string // one plain sentence

	cause error
}

// Error returns the reason, after the name of the package.
func (e *Error) Error() string {
	if e.Package == "" {
		return e.Reason
	}
	return e.Package + ": " + e.Reason
}

// Unwrap returns the error that led to the refusal, if there was one.
func (e *Error) Unwrap() error { return e.cause }

// New returns a refusal by a package, with a reason formatted as by [fmt.Sprintf].
func New(pkg, format string, args ...any) *Error {
	return &Error{Package: pkg, Reason: fmt.Sprintf(format, args...)}
}

// Wrap returns a refusal that has the same text as err, and that matches err through errors.Is.
// It returns nil for nil, and a refusal as it is.
func Wrap(err error) error {
	switch err.(type) { //nolint:errorlint // a refusal inside another error has another text
	case nil, *Error:
		return err
	}
	return &Error{Reason: err.Error(), cause: err}
}

// Catch calls f, and returns the refusal that it panics with, or nil. Any other panic goes on.
func Catch(f func()) (refused *Error) {
	defer func() {
		switch value := recover().(type) {
		case nil:
		case *Error:
			refused = value
		default:
			panic(value)
		}
	}()
	f()
	return nil
}
