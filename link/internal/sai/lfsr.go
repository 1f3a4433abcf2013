package sai

// taps is x^32 + x^22 + x^2 + x + 1, which is primitive: a state other than zero returns only
// after 2^32 - 1 steps.
const taps = 0x00400007

// step multiplies by x.
func step(state uint32) uint32 { return state<<1 ^ taps*(state>>31) }

// advance takes n steps, in a time that grows only with the logarithm of n.
func advance(state, n uint32) uint32 {
	for ; n%32 != 0; n-- {
		state = step(state)
	}
	power := uint32(taps) // x^32
	for n /= 32; n != 0; n /= 2 {
		if n%2 == 1 {
			state = multiply(state, power)
		}
		power = multiply(power, power)
	}
	return state
}

func multiply(a, b uint32) (product uint32) {
	for ; b != 0; a, b = step(a), b>>1 {
		product ^= a * (b & 1)
	}
	return product
}
