//go:build long

package guard

const rightPictures, randomPresses, eachCabSendsEverything = 100_000, 100_000, true
