using MetaFFI.Runtime.Dotnet.Abi;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>A function that came as a <c>callable</c>, with types of the host's choosing. The host keeps it alive.</summary>
internal sealed class TypedFunction(HostCallable callable) : HostFunction(HostLanguages.OfThisThread())
{
    private static readonly WeakSet<TypedFunction> Known = new();

    public override (int Fewest, int Most) Arity => (callable.Parameters.Length, callable.Parameters.Length);

    public static TypedFunction For(HostCallable callable) =>
        Known.FindOrAdd(callable.Call.Function ^ callable.Call.Context, known => known.Is(callable), () => new TypedFunction(callable));

    protected override HostCallable Borrow(int parameterCount, int resultCount) => callable;

    /// <summary>A host may reuse an address for another function, so the types are compared too.</summary>
    private bool Is(HostCallable other) =>
        callable.Call == other.Call && callable.Parameters.SequenceEqual(other.Parameters) && callable.Results.SequenceEqual(other.Results);
}
