using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>A handle, an array, a function or <c>any</c> that a host has declared, and whose value is yet to come.</summary>
internal sealed record DeclaredArgument(DeclaredType Declared) : ForeignArgument
{
    public override bool IsOpaque => true;

    /// <summary>A number may have any value, so a narrower parameter takes it as a last resort.</summary>
    public static Argument Of(DeclaredType declared) => declared.Type switch
    {
        HostType.Bool => new TypedArgument(typeof(bool)),
        { IsChar: true } => new TypedArgument(typeof(char)),
        { IsString: true } => LiteralArgument.OfText(" "),
        var type when HostTypes.NumberFor(type) is { } number => new TypedArgument(number, NumberRange.All),
        _ => new DeclaredArgument(declared),
    };

    public override Fit? FitFor(Type target)
    {
        Type carrier = CallValue.CarrierOf(target);
        HostType natural = HostTypes.Of(carrier);
        HostType element = Declared.Type.Element switch
        {
            { IsString: true } => HostType.String8,
            { IsChar: true } => HostType.Char16,
            HostType.Size => HostType.UInt64,
            var other => other,
        };
        bool hasSameDepth = Declared.Dimensions <= 0 || Declared.Dimensions == HostTypes.DimensionsOf(carrier);
        if (natural.Element == element && natural.IsArray == Declared.Type.IsArray && hasSameDepth)
        {
            bool isPlain = !target.IsEnum && !target.IsSpan && target != typeof(nint) && target != typeof(nuint);
            return isPlain ? Fit.CSharp : Fit.Unsaid;
        }

        bool isCompatible = Declared.Type == HostType.Handle ? natural is HostType.Any : HostTypes.AreCompatible(carrier, Declared.Type);
        return isCompatible ? Fit.Lenient : null;
    }
}
