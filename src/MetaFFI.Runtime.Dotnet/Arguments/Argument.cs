namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>
/// All that the binder knows of a value. It holds no value, so equal arguments always get the same choice, and are a cache's key.
/// </summary>
internal abstract record Argument
{
    /// <summary>The parameter that it is for; null where its position says.</summary>
    public string? Name { get; init; }

    /// <summary>The type of the expression in C#. Null, a list and a function have none.</summary>
    public virtual Type? Type => null;

    public static Argument Of(object? value) => value switch
    {
        null => NullArgument.Instance,
        string text => LiteralArgument.OfText(text),
        HostValue hosts => hosts.Argument,
        _ when Numbers.IsNumber(value) => LiteralArgument.OfNumber(value),
        _ => new TypedArgument(value.GetType(), value is char ? Numbers.RangeOf(value) : NumberRange.None),
    };

    /// <summary>Whether <see cref="Of"/> would give this one, its name aside.</summary>
    public virtual bool Describes(object? value) =>
        value is HostValue hosts && Equals(Name is null ? hosts.Argument : hosts.Argument with { Name = Name });
}

internal sealed record NullArgument : Argument
{
    public static readonly NullArgument Instance = new();

    public override bool Describes(object? value) => value is null;
}

/// <summary>A variable of one type. A number also has its range, by which a narrower parameter may take it as a last resort.</summary>
internal sealed record TypedArgument(Type Declared, NumberRange Range = NumberRange.None) : Argument
{
    public override Type Type => Declared;

    public override bool Describes(object? value) => value switch
    {
        HostValue => base.Describes(value),
        null or string => false,
        _ when value.GetType() != Declared => false,
        char => Numbers.RangeOf(value) == Range,
        _ => !Declared.IsPrimitive || value is bool,
    };
}

/// <summary>A host's number or text, which converts as a constant does in C#. Text of one character has the range of a char.</summary>
internal sealed record LiteralArgument(Type Natural, NumberRange Range) : Argument
{
    private static readonly LiteralArgument Text = new(typeof(string), NumberRange.None);
    private static readonly LiteralArgument Letter = new(typeof(string), NumberRange.UInt16);

    public override Type Type => Natural;

    public static LiteralArgument OfText(string text) => text.Length == 1 ? Letter : Text;

    public static LiteralArgument OfNumber(object number) => new(Numbers.LiteralTypeOf(number), Numbers.RangeOf(number));

    public override bool Describes(object? value) => value switch
    {
        int small => Natural == typeof(int) && Numbers.RangeOf(small) == Range,
        long wide => Natural == (wide == (int)wide ? typeof(int) : typeof(long)) && Numbers.RangeOf(wide) == Range,
        string text => Natural == typeof(string) && OfText(text).Range == Range,
        null => false,
        _ => Numbers.IsNumber(value) && Numbers.LiteralTypeOf(value) == Natural && Numbers.RangeOf(value) == Range,
    };
}
