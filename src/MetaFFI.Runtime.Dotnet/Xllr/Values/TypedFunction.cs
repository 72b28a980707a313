using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>A function that came as a <c>callable</c>, with types of the host's choosing. The host keeps it alive.</summary>
internal sealed class TypedFunction(HostCallable callable) : SlotFunction(HostLanguages.OfThisThread())
{
    private static readonly WeakSet<TypedFunction> Known = new();

    public override Argument Argument { get; } = new FunctionArgument(callable.Parameters.Length, callable.Parameters.Length);

    public static TypedFunction For(HostCallable callable)
    {
        Shim.FindHostsSoon();
        nint hash = callable.Call.Function ^ callable.Call.Context;
        return Known.FindOrAdd(hash, known => known.Is(callable), () => new TypedFunction(callable));
    }

    protected override HostCallable Borrow(int parameterCount, int resultCount) => callable;

    /// <summary>A host may reuse an address for another function, so the types are compared too.</summary>
    private bool Is(HostCallable other) =>
        callable.Call == other.Call && callable.Parameters.SequenceEqual(other.Parameters) && callable.Results.SequenceEqual(other.Results);
}
