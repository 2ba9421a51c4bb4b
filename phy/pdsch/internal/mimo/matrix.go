// Package mimo is the linear algebra of one subcarrier: SVD precoding and LMMSE detection.
package mimo

import "math/cmplx"

// Matrix is a small complex matrix, by rows.
type Matrix [][]complex128

// New returns a matrix of zeros.
func New(rows, columns int) Matrix {
	m, cells := make(Matrix, rows), make([]complex128, rows*columns)
	for i := range m {
		m[i] = cells[i*columns : (i+1)*columns]
	}
	return m
}

// Times returns m × n.
func (m Matrix) Times(n Matrix) Matrix {
	product := New(len(m), len(n[0]))
	for i, row := range m {
		for k, a := range row {
			for j, b := range n[k] {
				product[i][j] += a * b
			}
		}
	}
	return product
}

// Adjoint returns the conjugate transpose.
func (m Matrix) Adjoint() Matrix {
	adjoint := New(len(m[0]), len(m))
	for i, row := range m {
		for j, a := range row {
			adjoint[j][i] = cmplx.Conj(a)
		}
	}
	return adjoint
}

func identity(n int) Matrix {
	m := New(n, n)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// invertPositive inverts a positive definite matrix in place, by Gauss-Jordan elimination, which needs no pivoting there.
func (m Matrix) invertPositive() {
	for p, pivotRow := range m {
		scale := 1 / pivotRow[p]
		pivotRow[p] = 1
		for j := range pivotRow {
			pivotRow[j] *= scale
		}
		for i, row := range m {
			if i == p {
				continue
			}
			factor := row[p]
			row[p] = 0
			for j := range row {
				row[j] -= factor * pivotRow[j]
			}
		}
	}
}
