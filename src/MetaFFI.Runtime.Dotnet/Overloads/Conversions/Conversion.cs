using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;

namespace MetaFFI.Runtime.Dotnet.Overloads;

internal enum ConversionKind : byte
{
    /// <summary>The object serves as it is: by identity, as a base type, boxed or as a nullable.</summary>
    Same,

    /// <summary>To another number, a char or an enum.</summary>
    Numeric,

    /// <summary>An array or a string is seen as a span.</summary>
    Span,

    /// <summary>An implicit operator, with a conversion on either side of it.</summary>
    Operator,

    /// <summary>Item by item, to a tuple or a pair.</summary>
    Tuple,

    /// <summary>Item by item, to an array, a span or a collection.</summary>
    Collection,

    /// <summary>A list or a function becomes what it is where nothing types it, which <see cref="Conversion.Via"/> is.</summary>
    Natural,

    /// <summary>The front makes the object: a delegate, an expression tree or something of its own.</summary>
    Foreign,

    /// <summary>Text of one character, to a char.</summary>
    Letter,

    /// <summary>A sequence of values, to one of objects.</summary>
    BoxedItems,

    /// <summary>Null, to the default of an optional parameter.</summary>
    Default,
}

/// <summary>How an argument becomes a <c>Target</c>. It is only a description: finding one runs no code of a library.</summary>
internal sealed record Conversion(ConversionKind Kind, Type Target, Fit Fit = Fit.CSharp)
{
    /// <summary>The type that the value has on its way: an operator's operand, or a natural type.</summary>
    public Type? Via { get; init; }

    public MethodInfo? Operator { get; init; }

    public Conversion AtBest(Fit fit) => Fit >= fit ? this : this with { Fit = fit };
}
