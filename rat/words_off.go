//go:build purebig

package rat

// useWords enables the machine-word representations.
const useWords = false
