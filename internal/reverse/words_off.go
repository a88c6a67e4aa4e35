//go:build purebig

package reverse

// useWords lets a column be held in machine words.
const useWords = false
