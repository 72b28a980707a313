using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A Python function that .NET holds. The same function is the same object, so that its delegates are equal.</summary>
internal sealed class PythonCallable
{
    private const int Equal = 2;

    private static readonly WeakSet<PythonCallable> Known = new();
    private static readonly Delegates Maker = new((signature, il) => new PythonCallbackEmitter(signature, il).EmitDelegate());
    private static readonly Dictionary<Type, Callee> Signatures = [];

    private readonly List<Delegate> _delegates = [];

    private PythonCallable(nint function) => Function = new PythonObject(function);

    public PythonObject Function { get; }

    /// <summary>The loop that was running when it last crossed.</summary>
    public EventLoop? Loop { get; set; }

    public static PythonCallable For(nint function)
    {
        // Each mention of a bound method is a new object, and Python compares those by their parts.
        bool isBound = Py.TypeOf(function) == Py.BoundMethodType || Py.TypeOf(function) == Py.BuiltInType
            || Py.TypeOf(function) == Py.Extension.CallableType;
        nint hash = isBound ? CPython.PyObject_Hash(function) : function;
        CPython.PyErr_Clear();
        bool IsEqual(nint other) => Py.Check(CPython.PyObject_RichCompareBool(other, function, Equal)) == 1;
        bool IsSame(PythonCallable known) => known.Function.Pointer == function || (isBound && IsEqual(known.Function.Pointer));
        return Known.FindOrAdd(hash, IsSame, () => new PythonCallable(function));
    }

    public Delegate DelegateOf(Type type)
    {
        if (_delegates.Find(known => known.GetType() == type) is not { } made)
        {
            Callee signature = Signatures[type] = Signatures.GetValueOrDefault(type) ?? Callee.OfDelegate(type);
            _delegates.Add(made = Maker.Create(type, new PythonCallback(signature) { Callable = this }));
        }

        return made;
    }
}
