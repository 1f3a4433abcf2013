//go:build !long

package guard

const rightPictures, randomPresses, eachCabSendsEverything = 1_000, 2_000, false
