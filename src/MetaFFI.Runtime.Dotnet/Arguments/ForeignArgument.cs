namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>How a value suits a type, the best first. A worse fit is tried only where no overload has a better one.</summary>
internal enum Fit : byte
{
    /// <summary>C# converts it without a cast.</summary>
    CSharp,

    /// <summary>C# would need only a <c>ref</c> or an <c>out</c>, which a host leaves out.</summary>
    Unmarked,

    /// <summary>C# would need more words, which a host does not have: <c>2.5f</c>, <c>'a'</c> or <c>new[]</c>.</summary>
    Unsaid,

    /// <summary>C# would need a cast: a number for an enum, or 2.0 for an int.</summary>
    Lenient,
}

/// <summary>A kind of value that one front knows, and that says for itself which types it fits.</summary>
internal abstract record ForeignArgument : Argument
{
    /// <summary>Whether it is an integer that no 64 bits hold.</summary>
    public virtual bool IsHugeInteger => false;

    /// <summary>Whether its value may be of any type that it fits, so that a narrower one is no better.</summary>
    public virtual bool IsOpaque => false;

    /// <summary>For inference: its type where the parameter is <paramref name="parameter"/>, which holds type parameters.</summary>
    public virtual Type? TypeFor(Type parameter) => Type;

    /// <summary>Null where it does not fit.</summary>
    public abstract Fit? FitFor(Type target);
}
