using System.Linq.Expressions;

namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>A host's function, with what is known of its signature.</summary>
/// <param name="Fewest">The number of its parameters that have no default.</param>
/// <param name="Most">The most arguments that it takes.</param>
internal sealed record FunctionArgument(int Fewest, int Most) : Argument
{
    /// <summary>Null for one that is not known. There may be fewer than it has parameters.</summary>
    public Items<Type?> ParameterTypes { get; init; } = new([]);

    /// <summary>Null where it is not known, and <c>void</c> where there is none. Of an async function, what its task gives.</summary>
    public Type? Result { get; init; }

    public bool IsAsync { get; init; }

    /// <summary>Whether it can stand for an expression tree, and for a plain object.</summary>
    public bool IsFirstClass { get; init; }

    /// <summary>Whether it stands inside an expression tree, where its body types its result whatever its parameter is.</summary>
    public bool IsInTree { get; init; }

    /// <summary>Set only while a choice is made, and never in a cache's key.</summary>
    public FunctionBody? Body { get; init; }

    public bool Takes(int count) => count >= Fewest && count <= Most;

    public Type? ParameterType(int index) => index < ParameterTypes.Count ? ParameterTypes[index] : null;
}

/// <summary>Types the result of a function that stands for an expression tree. A choice that has read it holds for no other.</summary>
internal sealed class FunctionBody(HostFunction function)
{
    public bool WasRead { get; private set; }

    public Type ResultFor(Type[] parameters)
    {
        WasRead = true;
        return function.Record(parameters).ReturnType;
    }
}

/// <summary>
/// A function of the host's. The same function gives equal delegates, so that one removes the handler that another added.
/// </summary>
internal abstract class HostFunction : ForeignValue
{
    public override string Description => "a function";

    /// <summary>Its body as an expression over parameters of these types. Only a first-class function is asked.</summary>
    public virtual LambdaExpression Record(Type[] parameters) => throw new NotSupportedException();
}
