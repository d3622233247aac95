// Package jupytertest holds the tests of how the library's outputs look and behave in
// JupyterLab and in nbconvert's HTML, in a real browser that reaches loopback only.
package jupytertest
