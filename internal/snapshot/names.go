package snapshot

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ergodic/ergodic/internal/cellmode"
)

const library = cellmode.Module

var notInAName = regexp.MustCompile(`\W`)

// ImportName returns the name under which generated source imports a package. The library's four keep their own.
func ImportName(path string) string {
	name := strings.TrimPrefix(path, library+"/")
	if name != path && slices.Contains([]string{"datasets", "demog", "display", "plotting"}, name) {
		return name
	}
	return "ergodic_" + notInAName.ReplaceAllString(name, "_")
}

// IsImportable reports whether a cell may import a package.
func IsImportable(path string) bool { return !slices.Contains(strings.Split(path, "/"), "internal") }

func isExported(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

// typeKey names a type in the same way in every program.
func typeKey(t reflect.Type) string {
	named := t
	for named.Name() == "" && (named.Kind() == reflect.Pointer || named.Kind() == reflect.Slice) {
		named = named.Elem()
	}
	return named.PkgPath() + " " + t.String()
}

// A namer writes the source by which a later cell can name types and functions.
type namer struct {
	ownTypes []string // those that cells have declared outside any function
	imports  map[string]string
}

// canName reports whether the next program can have a value's type, and adds that to the needs if it must be given it.
func (p *Program) canName(v reflect.Value, names *namer, needs *Needs) bool {
	if p.registered.types[typeKey(v.Type())] == v.Type() {
		return true
	}
	if source, ok := names.typeSource(v.Type()); ok {
		needs.Types = append(needs.Types, source)
		return true
	}
	if v.Kind() != reflect.Pointer {
		return false
	}
	s, isSentinel := p.sentinelAt(v.UnsafePointer(), v.Type())
	return isSentinel && s.path != "" // which brings its type with it
}

func (n *namer) qualified(path, name string) (source string, ok bool) {
	if path == "main" {
		return name, true
	}
	if !IsImportable(path) || !isExported(name) {
		return "", false
	}
	n.imports[ImportName(path)] = path
	return ImportName(path) + "." + name, true
}

func (n *namer) typeSource(t reflect.Type) (source string, ok bool) {
	if t.Name() != "" {
		return n.namedSource(t)
	}
	ok = true
	part := func(t reflect.Type) string {
		source, named := n.typeSource(t)
		ok = ok && named
		return source
	}
	switch t.Kind() {
	case reflect.Pointer:
		source = "*" + part(t.Elem())
	case reflect.Slice:
		source = "[]" + part(t.Elem())
	case reflect.Array:
		source = fmt.Sprintf("[%d]%s", t.Len(), part(t.Elem()))
	case reflect.Map:
		source = fmt.Sprintf("map[%s]%s", part(t.Key()), part(t.Elem()))
	case reflect.Func:
		var in, out []string
		for parameter := range t.Ins() {
			in = append(in, part(parameter))
		}
		for result := range t.Outs() {
			out = append(out, part(result))
		}
		source = fmt.Sprintf("func(%s) (%s)", strings.Join(in, ", "), strings.Join(out, ", "))
		ok = ok && !t.IsVariadic()
	case reflect.Interface:
		source, ok = "any", t.NumMethod() == 0
	default:
		ok = false
	}
	return source, ok
}

func (n *namer) namedSource(t reflect.Type) (source string, ok bool) {
	if t.PkgPath() == "" {
		return t.Name(), true
	}
	// The arguments of a generic type are in its name, each with the whole path of its package.
	ok = true
	source = qualifiedName.ReplaceAllStringFunc(t.PkgPath()+"."+t.Name(), func(match string) string {
		dot := strings.LastIndex(match, ".")
		path, name := match[:dot], match[dot+1:]
		source, named := n.qualified(path, name)
		ok = ok && named && (path != "main" || slices.Contains(n.ownTypes, name))
		return source
	})
	return source, ok && !strings.Contains(source, "{") && !strings.Contains(source, "...")
}

var qualifiedName = regexp.MustCompile(`[\w./~-]+\.[\pL\d_·]+`)

var (
	// A symbol is path.Function, path.Type.Method or path.(*Type).Method.
	declaredSymbol = regexp.MustCompile(`^((?:.*/)?[^.]+)\.(?:\((\*)([\pL\d_]+)\)\.|([\pL\d_]+)\.)?([\pL\d_]+)$`)
	literalSymbol  = regexp.MustCompile(`\.func\d+(\.\d+)*$`)
)

// functionSource names a function that was declared, and is not a literal.
func (n *namer) functionSource(symbol string) (source string, ok bool) {
	parts := declaredSymbol.FindStringSubmatch(symbol)
	if parts == nil || literalSymbol.MatchString(symbol) {
		return "", false
	}
	path, star, receiver, name := parts[1], parts[2], parts[3]+parts[4], parts[5]
	path = strings.ReplaceAll(path, "%2e", ".") // as the linker writes a dot after the last slash
	if receiver == "" {
		return n.qualified(path, name)
	}
	receiver, ok = n.qualified(path, receiver)
	return fmt.Sprintf("(%s%s).%s", star, receiver, name), ok && (path == "main" || isExported(name))
}
