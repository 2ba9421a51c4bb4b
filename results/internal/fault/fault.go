// Package fault marks the errors that are the user's to fix.
package fault

import "fmt"

type badInput struct{ error }

func (badInput) BadInput() bool  { return true }
func (e badInput) Unwrap() error { return e.error }

// BadInputf is fmt.Errorf for an error whose BadInput method reports true.
func BadInputf(format string, args ...any) error {
	return badInput{fmt.Errorf(format, args...)}
}
