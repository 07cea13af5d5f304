package suspicion

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// A file has, in this order and little-endian:
//
//   - magic, and the version as a uint16;
//   - the Parameters, each a float64;
//   - for each weight that is not zero, how many slots were skipped before it as a uvarint, and it as a varint;
//   - the SHA-256 of all that.
const (
	magic   = "\x89wordsieve model\r\n"
	version = 1

	// MaxFileSize is more than the file of any model takes.
	MaxFileSize = 2_000_000
)

// Encode returns the file of m.
func (m *Model) Encode() []byte {
	data := binary.LittleEndian.AppendUint16([]byte(magic), version)
	data, _ = binary.Append(data, binary.LittleEndian, m.Parameters) // their size is fixed
	next := 0
	for slot, weight := range m.Weights {
		if weight != 0 {
			data = binary.AppendUvarint(data, uint64(slot-next))
			data = binary.AppendVarint(data, int64(weight))
			next = slot + 1
		}
	}
	sum := sha256.Sum256(data)
	return append(data, sum[:]...)
}

var errDamaged = errors.New("the model is damaged or cut short; train it again, or copy it as a binary file")

// Decode reads the file of a model.
func Decode(data []byte) (*Model, error) {
	const versionSize = 2
	rest, isModel := bytes.CutPrefix(data, []byte(magic))
	switch {
	case len(data) > MaxFileSize:
		return nil, fmt.Errorf("it is larger than %d MB, which no model is", MaxFileSize/1_000_000)
	case !isModel:
		return nil, errors.New(`it is not a model; "wordsieve learn" makes one`)
	case len(rest) < versionSize+sha256.Size:
		return nil, errDamaged
	}
	signed := len(data) - sha256.Size
	if sha256.Sum256(data[:signed]) != [sha256.Size]byte(data[signed:]) {
		return nil, errDamaged
	}
	if v := binary.LittleEndian.Uint16(rest); v != version {
		return nil, fmt.Errorf("the model has format %d, and this program knows only %d; upgrade wordsieve", v, version)
	}
	rest = rest[versionSize : len(rest)-sha256.Size]

	m := &Model{Weights: new([Slots]int16)}
	size, err := binary.Decode(rest, binary.LittleEndian, &m.Parameters)
	if err != nil || !m.isSound() {
		return nil, errDamaged
	}
	for weights, slot := bytes.NewReader(rest[size:]), uint64(0); weights.Len() > 0; slot++ {
		skipped, skipErr := binary.ReadUvarint(weights)
		weight, weightErr := binary.ReadVarint(weights)
		if skipErr != nil || weightErr != nil || skipped >= Slots-slot || weight < -MaxWeight || weight > MaxWeight {
			return nil, errDamaged
		}
		slot += skipped
		m.Weights[slot] = int16(weight)
	}
	return m, nil
}

// isSound reports whether every score will be a finite number.
func (p *Parameters) isSound() bool {
	const most = 1e9
	for _, x := range []float64{p.Step, p.Bias, p.Threshold, p.Slope, p.Offset} {
		if math.IsNaN(x) || math.Abs(x) > most {
			return false
		}
	}
	return true
}
