using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Hosting;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>An object of a class that was written in Python.</summary>
internal interface IPythonDerived
{
    PythonHalf? Half { get; set; }
}

/// <summary>
/// Python's side of such an object. It owns the instance's <c>__dict__</c> and knows the instance only weakly, so the state lasts
/// as long as the .NET object, with no cycle. Python's lock guards it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It lives as long as its object, and its fields have finalizers.")]
internal sealed unsafe class PythonHalf
{
    private readonly IPythonDerived _owner;
    private readonly PythonObject _state;
    private PythonObject? _weakInstance;
    private Stage _stage;

    private PythonHalf(IPythonDerived owner, Stage stage, nint earlierState = 0)
    {
        using var state = new Owned(earlierState == 0 ? PyDict_New() : PyDict_Copy(earlierState));
        (_owner, _stage, _state) = (owner, stage, new PythonObject(state));
        owner.Half = this;
    }

    private enum Stage : byte
    {
        Allocated,
        Constructing,
        Constructed,
    }

    /// <summary>The loop that was running when the object was made.</summary>
    public EventLoop? Loop { get; private set; }

    public nint TypeKey => _stage == Stage.Constructed ? _owner.GetType().TypeHandle.Value : Wrapper.Unconstructed;

    /// <summary>A clone, or an object that a serializer made with no constructor, gets its half here.</summary>
    public static PythonHalf Of(IPythonDerived owner) =>
        owner.Half is { } half && half._owner == owner ? half : new PythonHalf(owner, Stage.Constructed, owner.Half?._state.Pointer ?? 0);

    /// <summary>Gives a new Python instance its .NET object, on which no constructor has run.</summary>
    public static void Allocate(nint instance, Type type, nint loop)
    {
        DerivedClass.RefuseIfAbstract(type);
        var owner = (IPythonDerived)RuntimeHelpers.GetUninitializedObject(type);
        new PythonHalf(owner, Stage.Allocated) { Loop = EventLoop.Of(loop) }.Adopt(instance);
    }

    /// <summary>The body of the constructor that libraries call.</summary>
    public static void ConstructForDotnet(IPythonDerived owner, object?[] arguments)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        using PythonLock held = PythonLock.Take();
        var half = new PythonHalf(owner, Stage.Allocated);
        using var instance = new Owned(half.Instance());
        using Owned loop = Package.Call("_derived.initialize", new Borrowed(instance), new HostList(arguments));
        half.Loop = EventLoop.Of(loop);
    }

    /// <summary>The instance must be of a Python class.</summary>
    public static PythonHalf OfInstance(nint instance) =>
        Wrappers.Find(instance) is var wrapper && wrapper is not null && Wrappers.ObjectOf(wrapper) is IPythonDerived owner
            ? Of(owner)
            : throw new CallException($"{Py.TypeNameOf(instance)} has no constructor to call here");

    /// <summary><c>super().__init__(...)</c>.</summary>
    public void Construct(ReadOnlySpan<nint> arguments, string[] keywords)
    {
        if (_stage != Stage.Allocated)
        {
            const string Advice = "its base was constructed already; call super().__init__(...) once, and before using the object";
            _ = arguments.IsEmpty ? 0 : throw new CallException($"{_owner.GetType().Name}: {Advice}");
            return;
        }

        _stage = Stage.Constructing;
        try
        {
            ClassTable.For(DerivedClass.RootOf(_owner.GetType())).Constructor.Construct(arguments, keywords, _owner);
            _stage = Stage.Constructed;
        }
        catch (BindException error)
        {
            string advice = $"{_owner.GetType().Name} must call super().__init__(...) with what its base takes";
            throw new CallException($"{advice}. {error.Message}", error);
        }
        finally
        {
            _stage = _stage == Stage.Constructed ? _stage : Stage.Allocated;
        }
    }

    /// <summary>As in C#, a class that does not say otherwise calls the constructor with no parameters.</summary>
    public void EnsureConstructed() => Construct([], []);

    /// <summary>A new reference to the Python instance, which is made again if Python has dropped it.</summary>
    public nint Instance()
    {
        nint known = _weakInstance is null ? Py.None : PyWeakref_GetObject(_weakInstance.Pointer);
        if (known != Py.None)
        {
            return Py.NewReference(known);
        }

        PythonObject? before = _weakInstance;
        using Owned shell = Package.Call("_derived.shell", new Borrowed(ClassTable.For(_owner.GetType()).Pointer));
        if (_weakInstance != before)
        {
            // Another thread made it while Python ran.
            return Instance();
        }

        Adopt(shell);
        return Py.NewReference(shell);
    }

    private void Adopt(nint instance)
    {
        if (Wrappers.IsWrapper(instance))
        {
            Wrappers.Attach(instance, _owner, TypeKey);
        }
        else
        {
            using var name = new Owned(Py.Intern("_object"));
            using var wrapper = new Owned(Wrappers.New(Py.Extension.WrapperType, _owner, TypeKey));
            Py.Check(PyObject_SetAttr(instance, name, wrapper));
        }

        Py.Check(PyObject_GenericSetDict(instance, _state.Pointer, 0));
        using var weak = new Owned(PyWeakref_NewRef(instance, 0));
        PythonObject? earlier = _weakInstance;
        _weakInstance = new PythonObject(weak);
        earlier?.Dispose();
    }
}
