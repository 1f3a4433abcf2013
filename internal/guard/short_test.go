//go:build !long

package guard

const rightPictures, randomPresses, eachCabSendsEverything = 1_000, 3_000, false
