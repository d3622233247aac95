//go:build !unix

package main

import "log"

func main() { log.Fatal("GoNB runs on Linux, macOS and WSL") }
