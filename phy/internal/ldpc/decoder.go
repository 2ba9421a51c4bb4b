package ldpc

import (
	"cmp"
	"math"
	"slices"

	"example.org/vransim.git/phy/internal/isa"
)

// Decoder is a layered decoder on int8 LLRs; updateRowGo states its rule. It serves one goroutine,
// and gives the same bits on every instruction set.
type Decoder struct {
	code  *Code
	lanes lanes
	rules []checkRule // by row
	order []int       // the rows, in the order of their updates

	// A row stores each column that it updates in its own rotation, so that all stores are aligned.
	// Where the next row must load from depends on which rows take part.
	planned  RowSet
	layers   []layer
	rotation []int              // of each column between iterations
	syndrome [coreRows][]uint16 // the loads of the core rows between iterations
	offsets  []uint16           // backs the loads and homes

	posterior []int8 // the core columns
	messages  []int8
	silence   []int8 // stands for the messages before the first iteration
	certain   []int8 // stands for the extension column that a core row lacks
	scratch   []int8
	unrotated []int8
}

// layer is one row's share of an iteration.
type layer struct {
	row      int
	rule     *checkRule
	loads    []uint16 // by vector and edge
	homes    []uint16 // by edge
	messages []int8   // check to bit, by vector, edge and lane
}

// NewDecoder returns a decoder that runs on an available instruction set.
func NewDecoder(code *Code, set isa.Set) *Decoder {
	l := newLanes(set, code.z)
	edges, maxDegree := 0, 0
	for _, row := range code.rows {
		edges, maxDegree = edges+len(row), max(maxDegree, len(row))
	}
	d := &Decoder{
		code:      code,
		lanes:     l,
		order:     updateOrder(code),
		layers:    make([]layer, 0, len(code.rows)),
		rotation:  make([]int, code.coreColumns()),
		offsets:   make([]uint16, 0, (edges+coreRows*maxDegree)*(l.vectors+1)),
		posterior: make([]int8, l.home(code.coreColumns())),
		messages:  make([]int8, edges*l.padded()),
		silence:   make([]int8, maxDegree*l.padded()),
		certain:   slices.Repeat([]int8{math.MaxInt8}, l.padded()),
		scratch:   make([]int8, 3*l.padded()),
		unrotated: make([]int8, code.InformationBits()+Slack),
	}
	for i, row := range code.rows {
		d.rules = append(d.rules, newCheckRule(len(row)+min(1, i/coreRows)))
	}
	d.plan(AllRows)
	return d
}

// updateOrder puts first the rows that can speak soonest: those with the fewest punctured
// columns, and among them the shortest.
func updateOrder(code *Code) []int {
	order, punctured := make([]int, len(code.rows)), make([]int, len(code.rows))
	for i, row := range code.rows {
		order[i] = i
		punctured[i] = slices.IndexFunc(row, func(e edge) bool { return e.column >= PuncturedColumns })
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(punctured[a]-punctured[b], len(code.rows[a])-len(code.rows[b]))
	})
	return order
}

func (d *Decoder) plan(rows RowSet) {
	d.planned, d.layers = rows, d.layers[:0]
	for _, i := range d.order {
		if rows.has(i) {
			d.layers = append(d.layers, layer{row: i, rule: &d.rules[i]})
			for _, e := range d.code.rows[i] {
				d.rotation[e.column] = e.shift
			}
		}
	}
	free, messages := d.offsets, d.messages
	for n := range d.layers {
		y := &d.layers[n]
		edges := d.code.rows[y.row]
		y.loads = d.lanes.appendLoads(free, edges, d.rotation)
		y.homes = y.loads[len(y.loads):]
		for _, e := range edges {
			y.homes = append(y.homes, uint16(d.lanes.home(e.column)))
			d.rotation[e.column] = e.shift
		}
		free = y.homes[len(y.homes):]
		size := len(edges) * d.lanes.padded()
		y.messages, messages = messages[:size], messages[size:]
	}
	for i := range d.syndrome {
		d.syndrome[i] = d.lanes.appendLoads(free, d.code.rows[i], d.rotation)
		free = d.syndrome[i][len(d.syndrome[i]):]
	}
}

// Decode recovers the first 8·len(message) information bits, packed top bit first, using the given
// rows. llr holds the whole codeword, positive for bit 0, and then Slack more values.
// It stops as soon as the core rows hold and valid accepts the message; valid also judges the
// last attempt. It returns the number of iterations run. It never gives up early: near the
// threshold, blocks that stall for several iterations still converge.
func (d *Decoder) Decode(message []byte, llr []int8, rows RowSet, maxIterations int, valid func(message []byte) bool) (iterations int, ok bool) {
	d.start(llr, rows)
	for iterations < maxIterations {
		d.iterate(llr, iterations == 0)
		iterations++
		if iterations < maxIterations && d.coreRowsHold() && d.decide(message) && valid(message) {
			return iterations, true
		}
	}
	return iterations, d.decide(message) && valid(message)
}

func (d *Decoder) start(llr []int8, rows RowSet) {
	_ = llr[d.code.CodewordBits()+Slack-1]
	if rows != d.planned {
		d.plan(rows)
	}
	for j, rotation := range d.rotation {
		storeColumn(&d.lanes, d.posterior, j, llr[j*d.code.z:], rotation)
	}
}

// iterate updates every layer once.
func (d *Decoder) iterate(llr []int8, first bool) {
	for n := range d.layers {
		y := &d.layers[n]
		previous, extension := y.messages, d.certain
		if first {
			previous = d.silence
		}
		if y.row >= coreRows {
			extension = llr[d.code.parityColumn(y.row):]
		}
		d.lanes.updateRow(y, d.posterior, previous, extension, d.scratch)
	}
}

func (d *Decoder) coreRowsHold() bool {
	for _, loads := range d.syndrome {
		if !d.lanes.signsCancel(d.posterior, loads) {
			return false
		}
	}
	return true
}

// decide takes the signs of the information bits. Bits about which nothing is known come out as
// zeros, and all zeros pass any parity check or CRC, so it reports false for such a message.
func (d *Decoder) decide(message []byte) bool {
	z := d.code.z
	for j := 0; j*z < 8*len(message); j++ {
		unrotate(d.unrotated[j*z:][:z], d.posterior[d.lanes.home(j):], d.rotation[j])
	}
	llr := d.unrotated[:8*len(message)]
	d.lanes.packSigns(message, llr)
	return slices.ContainsFunc(message, func(b byte) bool { return b != 0 }) || !slices.Contains(llr, 0)
}
