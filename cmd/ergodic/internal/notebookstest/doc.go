// Package notebookstest holds the tests of the notebooks, which are committed with their outputs. They hold those outputs to the code.
package notebookstest
