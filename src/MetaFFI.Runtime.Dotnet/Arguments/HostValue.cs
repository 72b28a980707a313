using System.Globalization;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>A value that is no .NET object yet, or that has more to say than its object does.</summary>
internal abstract class HostValue
{
    public abstract Argument Argument { get; }

    /// <summary>For an error: "a list of 3 items".</summary>
    public abstract string Description { get; }
}

/// <summary>An object as a variable of a given type: a number that is no literal, or the result of a cast.</summary>
internal class TypedValue(object? value, Type type) : HostValue
{
    public object? Value => value;

    public override Argument Argument =>
        new TypedArgument(type, value is not null && (Numbers.IsNumber(value) || value is char) ? Numbers.RangeOf(value) : default);

    public override string Description => value is not null && Numbers.IsNumber(value)
        ? string.Create(CultureInfo.InvariantCulture, $"the {CSharpNames.Of(type)} {value}")
        : $"a {CSharpNames.Of(type)}";

    /// <summary>What a host held by a handle. Bare, a number would pass for a literal.</summary>
    public static object? OfHeld(object? value) =>
        value is not null && Numbers.IsNumber(value) ? new TypedValue(value, value.GetType()) : value;

    public static object? Bare(object? value) => value is TypedValue typed ? typed.Value : value;
}

/// <summary>A value that only its front can turn into a .NET object.</summary>
internal abstract class ForeignValue : HostValue
{
    /// <summary>The type is one that its argument fits.</summary>
    public abstract object? To(Type target);
}
