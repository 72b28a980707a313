using System.Reflection;
using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>A row of the GenericParam table: the variance and the constraints of one type parameter.</summary>
internal sealed class TypeParameter(MetadataModule module, GenericParameterHandle handle, byte nullableContext)
{
    private readonly GenericParameter _row = module.Reader.GetGenericParameter(handle);

    public string? Variance =>
        Is(GenericParameterAttributes.Covariant) ? "out" : Is(GenericParameterAttributes.Contravariant) ? "in" : null;

    public bool NeedsConstructor => Is(GenericParameterAttributes.DefaultConstructorConstraint) && !IsStruct;

    public bool AllowsRefStruct => Is(GenericParameterAttributes.AllowByRefLike);

    private bool IsStruct => Is(GenericParameterAttributes.NotNullableValueTypeConstraint);

    /// <summary>The constraint that C# writes first.</summary>
    public string? ReadKeyword()
    {
        var attributes = new AttributeSet(module, handle);
        byte nullability = attributes.Nullability ?? nullableContext;
        return IsStruct ? (attributes.Has(KnownAttribute.IsUnmanaged) ? "unmanaged" : "struct")
            : Is(GenericParameterAttributes.ReferenceTypeConstraint) ? (nullability == NullableMarks.Annotated ? "class?" : "class")
            : nullability == NullableMarks.NotAnnotated ? "notnull"
            : null;
    }

    /// <summary>Without the ValueType that <c>struct</c> stands for.</summary>
    public IEnumerable<(TypeSig Type, bool AllowsNull)> ReadTypes()
    {
        GenericParameterConstraintHandleCollection rows = _row.GetConstraints();
        TypeHierarchy.CheckCount(rows.Count);
        foreach (GenericParameterConstraintHandle row in rows)
        {
            TypeSig declared = module.Signatures.ReadType(module.Reader.GetGenericParameterConstraint(row).Type);
            var attributes = new AttributeSet(module, row);
            TypeSig type = SourceAnnotations.Apply(declared, attributes).Unmodified;
            if (!IsStruct || type.Known != KnownType.ValueType)
            {
                yield return (type, (attributes.Nullability ?? nullableContext) == NullableMarks.Annotated);
            }
        }
    }

    private bool Is(GenericParameterAttributes flag) => (_row.Attributes & flag) != 0;
}
