using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Classes;

internal static class ClassTags
{
    public static Tags Of(ClassScope scope, DocComment docs)
    {
        DefinedType type = scope.Type;
        AttributeSet attributes = scope.Attributes;
        TypeKind kind = type.Shape.Kind;
        bool isClass = kind == TypeKind.Class;
        bool withProtected = scope.Module.Options.Protected;
        Ancestry ancestry = TypeHierarchy.AncestryOf(type);
        Array.ForEach(ancestry.MissingAssemblies, scope.Module.Notes.AddUnresolved);
        return Tags.None.With(Tag.DocId, scope.Id)
            .With(Tag.Kind, NameOf(kind))
            .With(Tag.Static, isClass && type is { IsAbstract: true, IsSealed: true })
            .With(Tag.Abstract, isClass && type is { IsAbstract: true, IsSealed: false })
            .With(Tag.Sealed, isClass && type is { IsAbstract: false, IsSealed: true })
            .With(Tag.Readonly, attributes.Has(KnownAttribute.IsReadOnly))
            .With(Tag.Flags, attributes.Has(KnownAttribute.Flags))
            .With(Tag.Disposable, ancestry.IsDisposable)
            .With(Tag.BaseType, ShownBaseType(type) is { } baseType ? TypeAlias.Of(baseType, scope.Generics) : null)
            .With(Tag.Interfaces, SortedList(scope, type.ReadInterfaces().Where(IsPublic)))
            .WithList(Tag.GenericParameters, scope.Generics.OfType)
            .With(CommonTags.Status(attributes))
            .With(Tag.Protected, withProtected && !type.IsVisible)
            .With(Tag.RefStruct, type.Shape.IsRefStruct)
            .With(Tag.EnumType, TypeAlias.Keyword(type.Shape.EnumUnderlyingType))
            .With(Tag.NullableAware, scope.NullableContext != 0)
            .With(Tag.NullableSupertypes, SortedList(scope, MarkedSupertypes(scope)))
            .With(Tag.Extensions, attributes.Has(KnownAttribute.Extension))
            .With(Tag.ImplicitConversions, MemberScan.HasImplicitConversion(type))
            .With(Tag.Supertypes, scope.Module.Options.Inherited ? SortedList(scope, TypeHierarchy.VisibleSupertypesOf(type)) : null)
            .With(Tag.HiddenFields, withProtected && kind == TypeKind.Struct && MemberScan.HasHiddenField(type))
            .With(Tag.HiddenAbstract, withProtected && type.IsAbstract && MemberScan.HasHiddenAbstractMethod(type))
            .With(TypeParametersOf(scope))
            .With(CommonTags.Documentation(docs))
            .With(Tag.Attributes, scope.AttributesOf(type.Module, type.Handle));
    }

    private static Tags TypeParametersOf(ClassScope scope)
    {
        if (scope.Type.TotalArity == 0)
        {
            return Tags.None;
        }

        var tags = new GenericTags(scope.Generics, from: null, scope.Module.Options.Inherited);
        return tags.Of(scope.Type.Module, scope.Type.Definition.GetGenericParameters(), scope.Generics.OfType, scope.NullableContext);
    }

    private static IEnumerable<TypeSig> MarkedSupertypes(ClassScope scope)
    {
        foreach ((NamedSig supertype, AttributeSet attributes) in scope.Type.ReadGenericSupertypes())
        {
            TypeSig? marked = NullableMarks.Apply(supertype, attributes, scope.NullableContext);
            marked = (marked as NullableSig)?.Element ?? marked;
            if (marked is not null && marked.Parts > supertype.Parts && IsPublic(supertype))
            {
                yield return marked;
            }
        }
    }

    private static bool IsPublic(NamedSig supertype) => supertype.Type.Resolve().Type is not { IsVisible: false };

    private static NamedSig? ShownBaseType(DefinedType type) =>
        type.Shape.Kind == TypeKind.Class && type.ReadBaseType() is { Known: not KnownType.Object } baseType ? baseType : null;

    private static string NameOf(TypeKind kind) => kind switch
    {
        TypeKind.Struct => ClassKinds.Struct,
        TypeKind.Interface => ClassKinds.Interface,
        TypeKind.Enum => ClassKinds.Enum,
        TypeKind.Delegate => ClassKinds.Delegate,
        _ => ClassKinds.Class,
    };

    private static string SortedList(ClassScope scope, IEnumerable<TypeSig> types)
    {
        var budget = TextBudget.ForOneList("the text of its interfaces");
        var aliases = new List<string>();
        foreach (TypeSig each in types)
        {
            aliases.Add(budget.Spend(TypeAlias.Of(each, scope.Generics)));
        }

        aliases.Sort(StringComparer.Ordinal);
        return string.Join(';', aliases);
    }
}
