using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>What an <c>xcall</c> stands for. A stub loads thousands and calls a few, so one is compiled at its first call.</summary>
internal abstract class Entity(Declaration declaration)
{
    private readonly int _argumentCount = declaration.Parameters.Length;
    private readonly int _resultCount = declaration.Results.Length;
    private Thunk? _thunk;

    /// <summary>Null until it is bound.</summary>
    public Callee? Callee { get; private set; }

    public bool HasValues => _argumentCount + _resultCount > 0;

    protected Declaration Declaration => declaration;

    /// <summary>A failure is not kept, so that a later call can find what was missing.</summary>
    public Callee Bind()
    {
        if (Callee is null)
        {
            Callee found = Find();
            declaration.Check(found);
            Callee = found;
        }

        return Callee;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Invoke(Span<Slot> arguments, Span<Slot> results)
    {
        if (arguments.Length != _argumentCount || results.Length < _resultCount)
        {
            ThrowWrongCount(arguments.Length, results.Length);
        }

        (_thunk ?? Prepare())(ref MemoryMarshal.GetReference(arguments), ref MemoryMarshal.GetReference(results));
    }

    protected abstract Callee Find();

    protected virtual Thunk Compile(Callee callee) =>
        callee.Kind == CalleeKind.Releaser ? new Releaser(callee).Invoke
        : callee.DependsOnInstance ? new GenericInstanceCall(callee, declaration).Invoke
        : SlotThunk.Compile(callee, declaration);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Thunk Prepare() => _thunk = Compile(Bind());

    private void ThrowWrongCount(int arguments, int results) => throw new CallException(
        $"{Bind()} was loaded with {_argumentCount} arguments and {_resultCount} results, but was called with {arguments} and {results}");
}
