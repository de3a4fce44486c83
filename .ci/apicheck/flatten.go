package main

import (
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// exportedPrefix makes a qualified name, such as vachak/camera.Source, count as exported.
const exportedPrefix = "Exported:"

// A flattener copies a module's API into one package.
//
// apidiff knows a type of another package by its path alone. So behind an alias of an internal type it would miss
// a lost field, and would call a harmless move a break. Within one package it compares types by what they offer.
type flattener struct {
	module string
	pkg    *types.Package
	copies map[*types.Named]*types.Named
}

func newFlattener(module string) *flattener {
	return &flattener{module, types.NewPackage(module, "api"), map[*types.Named]*types.Named{}}
}

func (f *flattener) addPackage(p *types.Package) {
	for _, name := range p.Scope().Names() {
		if object := p.Scope().Lookup(name); object.Exported() {
			f.pkg.Scope().Insert(f.object(object))
		}
	}
}

func flatName(object types.Object) string {
	name := object.Pkg().Path() + "." + object.Name()
	if object.Exported() && !isInternal(object.Pkg().Path()) {
		return exportedPrefix + name
	}
	return name
}

func (f *flattener) object(object types.Object) types.Object {
	name, copied := flatName(object), f.copy(object.Type())
	switch object := object.(type) {
	case *types.Const:
		return types.NewConst(token.NoPos, f.pkg, name, copied, object.Val())
	case *types.Func:
		return types.NewFunc(token.NoPos, f.pkg, name, copied.(*types.Signature))
	case *types.TypeName:
		if named, ok := copied.(*types.Named); ok && named.Obj().Name() == name {
			return named.Obj()
		}
		return types.NewTypeName(token.NoPos, f.pkg, name, copied)
	default:
		return types.NewVar(token.NoPos, f.pkg, name, copied)
	}
}

func (f *flattener) copy(t types.Type) types.Type {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return f.named(t)
	case *types.Pointer:
		return types.NewPointer(f.copy(t.Elem()))
	case *types.Slice:
		return types.NewSlice(f.copy(t.Elem()))
	case *types.Array:
		return types.NewArray(f.copy(t.Elem()), t.Len())
	case *types.Map:
		return types.NewMap(f.copy(t.Key()), f.copy(t.Elem()))
	case *types.Chan:
		return types.NewChan(t.Dir(), f.copy(t.Elem()))
	case *types.Signature:
		return f.signature(nil, t)
	case *types.Struct:
		var fields []*types.Var
		for field := range t.Fields() {
			fields = append(fields, types.NewField(token.NoPos, field.Pkg(), field.Name(), f.copy(field.Type()), field.Embedded()))
		}
		return types.NewStruct(fields, nil)
	case *types.Interface:
		var methods []*types.Func
		for method := range t.Methods() {
			methods = append(methods, types.NewFunc(token.NoPos, method.Pkg(), method.Name(), f.signature(nil, method.Signature())))
		}
		return types.NewInterfaceType(methods, nil)
	default:
		return t
	}
}

// named leaves other modules' types as they are, and generic declarations too, whose parameters cannot be shared.
func (f *flattener) named(t *types.Named) types.Type {
	if t.TypeArgs().Len() > 0 {
		arguments := slices.Collect(t.TypeArgs().Types())
		for i := range arguments {
			arguments[i] = f.copy(arguments[i])
		}
		instance, _ := types.Instantiate(nil, t.Origin(), arguments, false) // it fails only if asked to validate
		return instance
	}
	if home := t.Obj().Pkg(); home == nil || !strings.HasPrefix(home.Path()+"/", f.module+"/") || t.TypeParams().Len() > 0 {
		return t
	}
	if copied, ok := f.copies[t]; ok {
		return copied
	}
	copied := types.NewNamed(types.NewTypeName(token.NoPos, f.pkg, flatName(t.Obj()), nil), nil, nil)
	f.copies[t] = copied
	copied.SetUnderlying(f.copy(t.Underlying()))
	for method := range t.Methods() {
		receiver := types.NewParam(token.NoPos, f.pkg, "", f.copy(method.Signature().Recv().Type()))
		copied.AddMethod(types.NewFunc(token.NoPos, f.pkg, method.Name(), f.signature(receiver, method.Signature())))
	}
	return copied
}

func (f *flattener) signature(receiver *types.Var, s *types.Signature) *types.Signature {
	if s.TypeParams().Len() > 0 {
		return s
	}
	return types.NewSignatureType(receiver, nil, nil, f.tuple(s.Params()), f.tuple(s.Results()), s.Variadic())
}

func (f *flattener) tuple(t *types.Tuple) *types.Tuple {
	var variables []*types.Var
	for variable := range t.Variables() {
		variables = append(variables, types.NewParam(token.NoPos, f.pkg, "", f.copy(variable.Type())))
	}
	return types.NewTuple(variables...)
}
