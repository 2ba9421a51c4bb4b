//go:build !linux && !darwin && !windows

package simulation

import "errors"

func freeBytesAt(string) (int64, error) { return 0, errors.ErrUnsupported }
