package ldpc

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
)

func newCode(t testing.TB, graph, z int) *Code {
	t.Helper()
	code, err := NewCode(graph, z)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// forEachCode runs f on both graphs at all 51 lifting sizes.
func forEachCode(t *testing.T, f func(t *testing.T, graph int, code *Code, random *rand.Rand)) {
	sizes := 0
	for z := LiftingSizeAtLeast(0); z != 0; z = LiftingSizeAtLeast(z + 1) {
		sizes++
		for graph := 1; graph <= 2; graph++ {
			t.Run(fmt.Sprintf("graph%d/z%d", graph, z), func(t *testing.T) {
				f(t, graph, newCode(t, graph, z), rand.New(rand.NewPCG(uint64(graph), uint64(z))))
			})
		}
	}
	if sizes != 51 {
		t.Errorf("%d lifting sizes, want 51", sizes)
	}
}

func randomCodeword(code *Code, set isa.Set, random *rand.Rand) []byte {
	codeword := make([]byte, code.CodewordBits())
	for i := range code.InformationBits() {
		codeword[i] = byte(random.IntN(2))
	}
	NewEncoder(code, set).Encode(codeword, AllRows)
	return codeword
}

// receive returns LLRs of the given mean for all but the punctured columns, as on a Gaussian channel.
func receive(code *Code, codeword []byte, mean float64, random *rand.Rand) []int8 {
	llr := make([]int8, len(codeword)+Slack)
	for i := PuncturedColumns * code.z; i < len(codeword); i++ {
		x := mean*(1-2*float64(codeword[i])) + math.Sqrt(2*mean)*random.NormFloat64()
		llr[i] = Saturate(int(math.Round(LLRScale * x)))
	}
	return llr
}

func acceptAll([]byte) bool { return true }
func rejectAll([]byte) bool { return false }

func TestCodewordsMeetEveryCheck(t *testing.T) {
	forEachCode(t, func(t *testing.T, graph int, code *Code, random *rand.Rand) {
		z := code.z
		for _, set := range isa.Available() {
			codeword, syndrome := randomCodeword(code, set, random), make([]byte, len(code.rows)*z)
			for _, e := range [][]entry{graph1Entries[:], graph2Entries[:]}[graph-1] {
				for i := range z {
					syndrome[int(e.row)*z+i] ^= codeword[int(e.column)*z+(i+int(e.shifts[liftingSet(z)]))%z]
				}
			}
			if i := slices.Index(syndrome, 1); i >= 0 {
				t.Errorf("%v: check %d of row %d fails", set, i%z, i/z)
			}
		}
	})
}

func TestDecoderCorrectsNoiseAndStopsEarly(t *testing.T) {
	forEachCode(t, func(t *testing.T, _ int, code *Code, random *rand.Rand) {
		codeword := randomCodeword(code, isa.Off, random)
		llr := receive(code, codeword, 5, random) // 6% of the signs are wrong
		want := make([]byte, code.InformationBits()/8)
		for i := range 8 * len(want) {
			want[i/8] |= codeword[i] << (7 - i%8)
		}
		for _, set := range isa.Available() {
			got := make([]byte, len(want))
			n, ok := NewDecoder(code, set).Decode(got, llr, AllRows, 20, acceptAll)
			if !ok || n > 5 || !bytes.Equal(got, want) {
				t.Errorf("%v: ok %t after %d iterations, right %t", set, ok, n, bytes.Equal(got, want))
			}
		}
	})
}

// Noise, strong enough to saturate or too strong to decode, must leave the same posteriors on every set.
func TestKernelsMatchTwin(t *testing.T) {
	if len(isa.Available()) == 1 {
		t.Skip("only plain Go runs here")
	}
	forEachCode(t, func(t *testing.T, _ int, code *Code, random *rand.Rand) {
		codeword := randomCodeword(code, isa.Off, random)
		junk := make([]int8, len(codeword)+Slack)
		for i := range junk {
			junk[i] = int8(random.Uint32())
		}
		inputs := [][]int8{junk, receive(code, codeword, 1.5, random), receive(code, codeword, 12, random)}
		rows := []RowSet{RowSet(random.Uint64()), AllRows, 0}
		want := trace(NewDecoder(code, isa.Off), inputs, rows)
		for _, set := range isa.Available()[1:] {
			if !slices.Equal(trace(NewDecoder(code, set), inputs, rows), want) {
				t.Errorf("%v differs from plain Go", set)
			}
		}
	})
}

// trace lists all that can be seen of a decoder after each of a few iterations on each input.
func trace(d *Decoder, inputs [][]int8, rows []RowSet) (seen []int) {
	message := make([]byte, d.code.InformationBits()/8)
	for n, llr := range inputs {
		d.start(llr, rows[n])
		for i := range 4 {
			d.iterate(llr, i == 0)
			if d.coreRowsHold() {
				seen = append(seen, -1)
			}
			for j := range d.code.coreColumns() {
				for _, x := range d.posterior[d.lanes.home(j):][:d.code.z] {
					seen = append(seen, int(x))
				}
			}
		}
		d.decide(message)
		for _, b := range message {
			seen = append(seen, int(b))
		}
	}
	return seen
}

func TestBoxPlusIsWithinOneUnitOfTheClosedForm(t *testing.T) {
	rule := newCheckRule(3)
	for a := range 128 {
		for b := range 128 {
			want := 2 * LLRScale * math.Atanh(math.Tanh(float64(a)/LLRScale/2)*math.Tanh(float64(b)/LLRScale/2))
			if got := rule.boxPlus(a, b); got < 0 || math.Abs(float64(got)-want) > 1 {
				t.Fatalf("%d ⊞ %d = %d, want %.2f", a, b, got, want)
			}
		}
	}
}

// The kernels work on unsigned bytes, so no rule may go below zero.
func TestBoxPlusStaysBetweenZeroAndItsWeakerInput(t *testing.T) {
	for degree := 3; degree <= 19; degree++ {
		rule := newCheckRule(degree)
		for b := range 128 {
			for a := range b + 1 {
				if got := rule.boxPlus(a, b); got < 0 || got > a {
					t.Fatalf("degree %d: %d ⊞ %d = %d", degree, a, b, got)
				}
			}
		}
	}
}

func TestZerosAreAMessageOnlyIfReceived(t *testing.T) {
	code := newCode(t, 2, 16)
	d, message := NewDecoder(code, isa.Active()), make([]byte, code.InformationBits()/8)
	for x, want := range map[int8]bool{0: false, 20: true} {
		llr := slices.Repeat([]int8{x}, code.CodewordBits()+Slack)
		if _, ok := d.Decode(message, llr, AllRows, 5, acceptAll); ok != want {
			t.Errorf("all LLRs %d: ok %t, want %t", x, ok, want)
		}
	}
}

func TestNewCodeRefusesWhatNRLacks(t *testing.T) {
	for _, c := range [][2]int{{0, 16}, {3, 16}, {1, 1}, {1, 17}, {2, 416}, {2, -4}} {
		if _, err := NewCode(c[0], c[1]); err == nil {
			t.Errorf("graph %d, Z = %d: no error", c[0], c[1])
		}
	}
}

// BenchmarkDecode runs 6 full iterations on graph 1 with Z = 384, in information Mbit/s. The block
// is noise, so it pays for loading, every test for an early stop, and the final decisions.
func BenchmarkDecode(b *testing.B) {
	code := newCode(b, 1, 384)
	random := rand.New(rand.NewPCG(1, 1))
	llr := receive(code, randomCodeword(code, isa.Off, random), 0.5, random)
	message := make([]byte, code.InformationBits()/8)
	for _, sentColumns := range []int{66, 26, 24} {
		rows := code.RowsCovering(0, (PuncturedColumns+sentColumns)*code.z)
		for _, set := range isa.Available() {
			b.Run(fmt.Sprintf("rate=%.3f/%v", 22/float64(sentColumns), set), func(b *testing.B) {
				d := NewDecoder(code, set)
				for b.Loop() {
					if n, _ := d.Decode(message, llr, rows, 6, rejectAll); n != 6 {
						b.Fatalf("%d iterations, want 6", n)
					}
				}
				b.ReportMetric(float64(b.N*code.InformationBits())/b.Elapsed().Seconds()/1e6, "Mbit/s")
			})
		}
	}
}
