using System.Collections.Concurrent;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Lets a host call one delegate as a function of its own.</summary>
internal sealed class DelegateEntity(Delegate function, Declaration declaration) : Entity(declaration)
{
    /// <summary>A host never says when it has done with a <c>callable</c>, so equal delegates share one.</summary>
    private static readonly ConcurrentDictionary<Delegate, HostCallable> Callables = new();

    public static HostCallable CallableFor(Delegate function) => Callables.GetOrAdd(function, NewCallable);

    protected override Callee Find() => new(CalleeKind.Method, Callee.OfDelegate(function.GetType()).Member, function);

    private static HostCallable NewCallable(Delegate function)
    {
        Callee signature = Callee.OfDelegate(function.GetType());
        HostType[] parameters = [.. signature.Inputs.Skip(1).Select(input => HostTypes.Of(input.Carrier))];
        HostType[] results = [.. signature.Outputs.Select(output => HostTypes.Of(output.Carrier))];
        var declaration = new Declaration(Declare(parameters), Declare(results), isFromStub: false);
        return HostCallable.Of(new DelegateEntity(function, declaration), parameters, results);
    }

    private static DeclaredType[] Declare(HostType[] types) => Array.ConvertAll(types, type => new DeclaredType(type));
}
