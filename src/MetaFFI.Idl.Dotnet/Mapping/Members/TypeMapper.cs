using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>A type in MetaFFI's terms. <c>IsRefStruct</c> marks one that cannot leave the stack, and so cannot be passed.</summary>
internal readonly record struct MappedType(IdlType Type, Tags Tags, bool IsRefStruct);

/// <summary>The type table of docs/mapping.md.</summary>
internal sealed class TypeMapper(DelegateMapping delegates, ModuleNotes notes)
{
    /// <summary>Maps the value that a parameter, result or field holds.</summary>
    /// <param name="declared">Its type.</param>
    /// <param name="scope">The names of its type parameters.</param>
    /// <param name="nullability">The compiler's annotation of the outermost type.</param>
    /// <param name="marked">The type with each <c>?</c>, where one stands inside it.</param>
    public MappedType Map(TypeSig declared, GenericScope scope, byte nullability, TypeSig? marked)
    {
        TypeSig type = declared.Referent;
        TypeSig element = ElementOf(type, out int dimensions, out bool isRectangular);
        bool canBeAnnotated = type is ArraySig or TypeParameterSig or NamedSig { IsValueType: false };
        (IdlKind kind, Tags tags, bool isRefStruct) = MapElement(element, isAlone: dimensions == 0, notes);
        return new MappedType(
            new IdlType(kind, dimensions, TypeAlias.Of(type, scope)),
            tags.With(Tag.Rectangular, isRectangular)
                .With(Tag.Nullable, type.Known == KnownType.Nullable || (canBeAnnotated && nullability == NullableMarks.Annotated))
                .With(Tag.NullableAlias, marked is null ? null : TypeAlias.Of(marked, scope)),
            isRefStruct);
    }

    /// <summary>What <see cref="Map"/> would say, without spelling the type.</summary>
    public bool IsRefStruct(TypeSig declared, ModuleNotes? missingAssemblies) =>
        MapElement(ElementOf(declared.Referent, out _, out _), isAlone: false, missingAssemblies).IsRefStruct;

    private static TypeSig ElementOf(TypeSig type, out int dimensions, out bool isRectangular)
    {
        (TypeSig element, dimensions) = type switch
        {
            NamedSig { Known: KnownType.ReadOnlySpan, Arguments: [{ Known: KnownType.Char }] } => (KnownTypes.String, 0),
            NamedSig { Known: KnownType.Span or KnownType.ReadOnlySpan, Arguments: [var item] } => (item.Unmodified, 1),
            _ => (type, 0),
        };

        isRectangular = false;
        for (; element is ArraySig array; element = array.Element.Unmodified)
        {
            dimensions += array.Rank;
            isRectangular |= array.Rank > 1;
        }

        return element;
    }

    private static IdlKind? KindOf(KnownType type) => type switch
    {
        KnownType.Boolean => IdlKind.Bool,
        KnownType.SByte => IdlKind.Int8,
        KnownType.Int16 => IdlKind.Int16,
        KnownType.Int32 => IdlKind.Int32,
        KnownType.Int64 or KnownType.IntPtr => IdlKind.Int64,
        KnownType.Byte => IdlKind.UInt8,
        KnownType.UInt16 => IdlKind.UInt16,
        KnownType.UInt32 => IdlKind.UInt32,
        KnownType.UInt64 => IdlKind.UInt64,
        KnownType.UIntPtr => IdlKind.Size,
        KnownType.Single => IdlKind.Float32,
        KnownType.Double => IdlKind.Float64,
        KnownType.Char => IdlKind.Char16,
        KnownType.String => IdlKind.String8,
        KnownType.Object or KnownType.Nullable => IdlKind.Any,
        KnownType.Decimal or KnownType.ValueTuple or KnownType.Task or KnownType.ValueTask or KnownType.Void => IdlKind.Handle,
        _ => null,
    };

    private (IdlKind Kind, Tags Tags, bool IsRefStruct) MapElement(TypeSig element, bool isAlone, ModuleNotes? missingAssemblies)
    {
        if (element is not NamedSig named)
        {
            return (element is TypeParameterSig ? IdlKind.Any : IdlKind.Handle, Tags.None, false);
        }

        if (KindOf(named.Known) is { } kind)
        {
            return (kind, Tags.None, false);
        }

        bool isStackOnly = named.Known is KnownType.TypedReference or KnownType.ArgumentList;
        Resolution resolution = isStackOnly ? default : named.Type.Resolve();
        if (resolution.MissingAssembly is { } missing)
        {
            missingAssemblies?.AddUnresolved(missing);
        }

        return resolution.Type?.Shape switch
        {
            null => (IdlKind.Handle, Tags.None.With(Tag.Unresolved, named.IsValueType && !isStackOnly), isStackOnly),
            { Kind: TypeKind.Enum } shape => (KindOf(shape.EnumUnderlyingType) ?? IdlKind.Handle, Tags.None.With(Tag.Enum, true), false),
            { Kind: TypeKind.Delegate } when isAlone && delegates == DelegateMapping.Callable =>
                (IdlKind.Callable, Tags.None.With(Tag.Callable, true), false),
            { Kind: TypeKind.Delegate } => (IdlKind.Handle, Tags.None.With(Tag.Callable, true), false),
            var shape => (IdlKind.Handle, Tags.None, shape.IsRefStruct),
        };
    }
}
