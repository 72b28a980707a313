using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>Maps constructors, methods, operators and the accessors of indexers and events.</summary>
internal static class CallableMapper
{
    public static IdlFunction Map(ClassScope scope, CallableSlot slot)
    {
        MethodMember method = slot.Method.Member;
        Member source = slot.Source.Member;
        AttributeSet attributes = method.ReadAttributes();
        string id = scope.IdOf(source);
        DocComment docs = scope.WithReceiver(scope.DocsOf(source, id), method);
        GenericScope generics =
            scope.Generics with { OfMethod = method.Arity == 0 ? [] : Array.ConvertAll(method.ReadTypeParameterNames(), Identifier.From) };
        byte nullableContext = attributes.NullableContext ?? scope.NullableContextOf(method);
        var arguments = new ArgumentLists(scope, slot, generics, nullableContext, docs);
        Member declaration = (method.IsStatic ? scope.ExtensionBlockOf(method)?.Property : null) ?? source;
        EntityHandle alsoAttributed = declaration.Module == method.Module ? declaration.Handle : default;
        (string Library, string Symbol)? import = method.ReadImport();

        Tags tags = Tags.None.With(Tag.DocId, id)
            .With(Tag.Static, method.IsStatic)
            .With(CommonTags.Overriding(method))
            .With(Tag.Operator, method.IsOperator)
            .With(Tag.Indexer, source is PropertyMember)
            .With(Tag.Event, source is EventMember)
            .With(Tag.InitOnly, method.IsInitAccessor)
            .With(scope.OriginTags(slot.Method.From))
            .With(Tag.GenericParameters, TypeParameters(slot, generics))
            .With(Tag.Varargs, arguments.HasVarargs)
            .With(
                Tag.Extension, ExtendedType(scope, method, attributes, arguments) is { } extended ? TypeAlias.Of(extended, generics) : null)
            .With(Tag.Async, Awaited(arguments.ReturnType, generics))
            .With(Tag.Pure, attributes.Has(KnownAttribute.Pure))
            .With(Tag.Readonly, attributes.Has(KnownAttribute.IsReadOnly))
            .With(CommonTags.Status(attributes, declaration == method ? Tags.None : CommonTags.Status(declaration.ReadAttributes())))
            .With(Tag.NativeLibrary, import?.Library)
            .With(Tag.NativeSymbol, import?.Symbol)
            .With(Tag.NativeExport, attributes.ReadNativeEntryPoint())
            .With(Tag.Unbindable, Unbindable.Reason(scope.Type, method, arguments.UsesRefStruct, arguments.LongerCount))
            .With(Tag.Protected, method.IsProtected)
            .With(Tag.RefReturn, arguments.RefReturn)
            .With(method.Arity == 0 ? Tags.None : ConstraintsOf(scope, slot, generics, nullableContext))
            .With(CommonTags.Documentation(docs))
            .With(Tag.Attributes, scope.AttributesOf(method.Module, method.Handle, alsoAttributed));
        EntityPath path = EntityPaths.OfCallable(scope.PathOf(method), method);
        return new IdlFunction(
            slot.Name, CommentText.Block(docs.Text), tags, path, arguments.Parameters, arguments.ReturnValues, slot.OverloadIndex);
    }

    private static Tags ConstraintsOf(ClassScope scope, CallableSlot slot, GenericScope generics, byte nullableContext)
    {
        (MethodMember method, Supertype? from) = slot.Method;
        var tags = new GenericTags(generics, from, scope.Module.Options.Inherited);
        return tags.Of(method.Module, method.Definition.GetGenericParameters(), generics.OfMethod, nullableContext);
    }

    private static string? TypeParameters(CallableSlot slot, GenericScope generics)
    {
        (MethodMember method, Supertype? from) = slot.Method;
        return from is null && method.Arity == 0
            ? null
            : string.Join(';', [.. ClassScope.InheritedTypeParameters(method, from), .. OwnTypeParameters(method, generics)]);
    }

    private static IEnumerable<string> OwnTypeParameters(MethodMember method, GenericScope generics) =>
        Enumerable.Range(0, method.Arity).Select(index => generics.NameOf(new TypeParameterSig(index, ofMethod: true)));

    private static TypeSig? ExtendedType(ClassScope scope, MethodMember method, in AttributeSet attributes, ArgumentLists arguments) =>
        method.IsStatic
        ? attributes.Has(KnownAttribute.Extension) ? arguments.FirstParameterType : scope.ExtensionBlockOf(method)?.Receiver.Referent
        : null;

    private static string? Awaited(TypeSig returnType, GenericScope generics) => returnType switch
    {
        NamedSig { Known: KnownType.Task or KnownType.ValueTask, Arguments: [var result] } => TypeAlias.Of(result, generics),
        { Known: KnownType.Task or KnownType.ValueTask } => "void",
        _ => null,
    };
}
