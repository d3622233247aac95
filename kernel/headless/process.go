package headless

// A job is a cell's program or a shell command.
type job struct {
	path    string
	args    []string
	dir     string
	env     []string
	display bool // give it GoNB's pipes
}

// An exitError says that a job ended by itself, and unsuccessfully.
type exitError struct{ error }
