using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>What a callable of the extension module leads to. Once Python knows one, it is kept for ever.</summary>
internal abstract unsafe class Site
{
    private nint _handle;

    public nint Handle => _handle != 0 ? _handle : _handle = GCHandle<Site>.ToIntPtr(new GCHandle<Site>(this));

    public virtual string Name => "";

    /// <summary>The site of a callable, a method or a property.</summary>
    public static Site Of(nint value)
    {
        bool isDescriptor = Py.TypeOf(value) == Py.Extension.MethodType || Py.TypeOf(value) == Py.Extension.PropertyType;
        var descriptor = (Descriptor*)value;
        nint callable = !isDescriptor ? value : descriptor->OnClass != 0 ? descriptor->OnClass : descriptor->OnObject;
        return Py.TypeOf(callable) == Py.Extension.CallableType
            ? GCHandle<Site>.FromIntPtr(((Callable*)callable)->Site).Target
            : throw new CallException("this is no .NET member");
    }

    /// <summary>As vectorcall gives them: the last of the arguments have the names in the tuple <c>Keywords</c>.</summary>
    public abstract nint Call(ref CallFrame frame);

    /// <summary>For <c>help</c>.</summary>
    public virtual string Describe(nint self) => "";

    /// <summary><c>method[T]</c>.</summary>
    public virtual Site WithTypeArguments(Type[] types) => throw new CallException($"{Name} takes no type arguments");

    public nint NewCallable(nint self = 0)
    {
        var callable = (Callable*)Py.Checked(CPython.PyType_GenericAlloc(Py.Extension.CallableType, 0));
        callable->Vectorcall = Py.Extension.Vectorcall;
        callable->Site = Handle;
        callable->Self = self == 0 ? 0 : Py.NewReference(self);
        return (nint)callable;
    }
}

/// <summary>One call from Python.</summary>
internal unsafe struct CallFrame
{
    public const int MostQuickValues = 8;

    /// <summary>0 where the callable is bound to nothing.</summary>
    public nint Self;
    public nint* Arguments;

    /// <summary>Of those without a keyword.</summary>
    public int Count;
    public nint Keywords;

    /// <summary>Not 0 while a thunk has let go of Python's lock, so that a failure can take it back.</summary>
    public nint ThreadState;

    /// <summary>For a thunk, the receiver and each argument: a number's bits, or a wrapper's handle.</summary>
    public fixed long Bits[MostQuickValues];

    public readonly ReadOnlySpan<nint> All => new(Arguments, Count + (Keywords == 0 ? 0 : (int)CPython.PyTuple_Size(Keywords)));

    public readonly string[] ReadKeywords() =>
        Keywords == 0 ? [] : Array.ConvertAll(Py.ItemsOf(Keywords), name => PythonNames.ToDotnet(Py.ToText(name)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unlock() => ThreadState = CPython.PyEval_SaveThread();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Relock()
    {
        if (ThreadState != 0)
        {
            CPython.PyEval_RestoreThread(ThreadState);
            ThreadState = 0;
        }
    }

    /// <summary>An unbound method takes its object as the first argument.</summary>
    public void TakeSelfFromArguments(string name)
    {
        Self = Count > 0 ? *Arguments++ : throw new CallException($"{name} is no static method, so it needs an object");
        Count--;
    }
}
