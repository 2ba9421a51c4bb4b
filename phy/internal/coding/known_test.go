package coding

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/vectortest"
)

// pack packs bits top bit first, with zeros to a whole byte.
func pack(bits []byte) []byte {
	packed := make([]byte, (len(bits)+7)/8)
	for i, b := range bits {
		packed[i/8] |= b << (7 - i%8)
	}
	return packed
}

func goldBits(n int, cInit uint32) []byte {
	bits := make([]byte, n)
	Gold(bits, cInit)
	return bits
}

func newCodec(t testing.TB, f Format, set isa.Set) *Codec {
	t.Helper()
	c, err := NewCodec(f, set)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestGoldKnownAnswers(t *testing.T) {
	for _, c := range vectortest.Read[struct {
		CInit uint32 `json:"c_init"`
		Want  string `json:"first_256_bits_hex"`
	}](t, "testdata", "gold.json") {
		if got := hex.EncodeToString(pack(goldBits(256, c.CInit))); got != c.Want {
			t.Errorf("c_init %d: got %s, want %s", c.CInit, got, c.Want)
		}
	}
}

func TestCRCKnownAnswers(t *testing.T) {
	for _, c := range vectortest.Read[struct {
		Poly    string `json:"poly"`
		Message string `json:"message_hex"`
		Want    string `json:"crc_hex"`
	}](t, "testdata", "crc.json") {
		crc := map[string]*crc{"crc24a": crc24A, "crc24b": crc24B, "crc16": crc16}[c.Poly]
		message, err := hex.DecodeString(c.Message)
		if err != nil {
			t.Fatal(err)
		}
		block := slices.Concat(message, make([]byte, crc.bytes))
		crc.seal(block)
		if got := hex.EncodeToString(block[len(message):]); got != c.Want || !crc.valid(block) {
			t.Errorf("%s of %s: got %s, valid %t; want %s", c.Poly, c.Message, got, crc.valid(block), c.Want)
		}
		if block[0] ^= 1; crc.valid(block) {
			t.Errorf("%s of %s: a flipped bit passes", c.Poly, c.Message)
		}
	}
}

type pdschCase struct {
	Name            string  `json:"name"`
	Qm              int     `json:"qm"`
	RateX1024       float64 `json:"rate_x1024"`
	Layers          int     `json:"layers"`
	TBS             int     `json:"tbs"`
	G               int     `json:"g"`
	RV              int     `json:"rv"`
	NRef            int     `json:"n_ref"`
	RNTI            int     `json:"rnti"`
	NID             int     `json:"n_id"`
	PayloadCInit    uint32  `json:"payload_c_init"`
	BaseGraph       int     `json:"base_graph"`
	C               int     `json:"c"`
	Z               int     `json:"z"`
	KPrime          int     `json:"k_prime"`
	Fillers         int     `json:"fillers"`
	RateMatchedHead string  `json:"rate_matched_first_128_bits_hex"`
	RateMatchedHash string  `json:"rate_matched_sha256"`
	ScrambledHead   string  `json:"scrambled_first_128_bits_hex"`
	ScrambledHash   string  `json:"scrambled_sha256"`
}

func (c *pdschCase) format() Format {
	return Format{PayloadBits: c.TBS, CodedBits: c.G, BitsPerSymbol: c.Qm, Layers: c.Layers, CodeRate: c.RateX1024 / 1024, BufferLimitBits: c.NRef}
}

func TestPDSCHKnownAnswers(t *testing.T) {
	for _, c := range vectortest.Read[pdschCase](t, vectortest.Dir(), "pdsch.json") {
		for _, set := range isa.Available() {
			t.Run(c.Name+"/"+set.String(), func(t *testing.T) {
				codec := newCodec(t, c.format(), set)
				if want := (Layout{c.BaseGraph, c.C, c.Z, c.KPrime, c.Fillers}); codec.Layout() != want {
					t.Fatalf("layout %+v, want %+v", codec.Layout(), want)
				}
				coded := make([]byte, c.G)
				codec.Encode(coded, pack(goldBits(c.TBS, c.PayloadCInit)), c.RV)
				checkBits(t, "rate-matched", coded, c.RateMatchedHead, c.RateMatchedHash)
				Scramble(coded, goldBits(c.G, ScramblingInit(c.RNTI, c.NID)))
				checkBits(t, "scrambled", coded, c.ScrambledHead, c.ScrambledHash)
			})
		}
	}
}

func checkBits(t *testing.T, stage string, bits []byte, wantHead, wantHash string) {
	t.Helper()
	packed := pack(bits)
	sum := sha256.Sum256(packed)
	head, hash := hex.EncodeToString(packed[:min(16, len(packed))]), hex.EncodeToString(sum[:])
	if head != wantHead || hash != wantHash {
		t.Errorf("%s bits start %s and hash to %s; want %s and %s", stage, head, hash, wantHead, wantHash)
	}
}
