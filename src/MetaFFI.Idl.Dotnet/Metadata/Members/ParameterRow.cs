using System.Reflection;
using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

internal enum Passing : byte
{
    ByValue,
    In,
    Out,
    Ref,
}

/// <summary>What the Param table adds to a parameter's type.</summary>
internal readonly struct ParameterRow
{
    private readonly ParameterAttributes _flags;

    public ParameterRow(MetadataModule module, ParameterHandle handle)
    {
        Parameter row = module.Reader.GetParameter(handle);
        _flags = row.Attributes;
        Handle = handle;
        Name = row.Name.IsNil ? null : module.ReadName(row.Name);
        Attributes = new AttributeSet(module, handle);
        Default = IsOptional ? ConstantValue.Read(module, row.GetDefaultValue(), Attributes) : null;
    }

    public ParameterHandle Handle { get; }

    public string? Name { get; }

    public AttributeSet Attributes { get; }

    public ConstantValue? Default { get; }

    public bool IsOptional => (_flags & ParameterAttributes.Optional) != 0;

    public Passing PassingOf(TypeSig type)
    {
        if (type.Unmodified is not ByRefSig)
        {
            return Passing.ByValue;
        }

        if ((_flags & (ParameterAttributes.In | ParameterAttributes.Out)) == ParameterAttributes.Out)
        {
            return Passing.Out;
        }

        return Attributes.Has(KnownAttribute.IsReadOnly | KnownAttribute.RequiresLocation) ? Passing.In : Passing.Ref;
    }
}

internal static class Passings
{
    public static string KeywordOf(Passing passing) =>
        passing switch { Passing.In => "in", Passing.Out => "out", Passing.Ref => "ref", _ => "" };
}
