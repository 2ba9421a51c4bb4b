// Package fault marks the errors that are the user's to fix.
package fault

import (
	"errors"
	"fmt"
)

type badInput struct {
	error
	kind error // may be nil
}

func (badInput) BadInput() bool         { return true }
func (e badInput) Unwrap() error        { return e.error }
func (e badInput) Is(target error) bool { return errors.Is(e.kind, target) }

// BadInputf is fmt.Errorf for an error whose BadInput method reports true.
func BadInputf(format string, args ...any) error { return OfKindf(nil, format, args...) }

// OfKindf is BadInputf for an error that matches kind, without kind's words in its text.
func OfKindf(kind error, format string, args ...any) error {
	return badInput{fmt.Errorf(format, args...), kind}
}
