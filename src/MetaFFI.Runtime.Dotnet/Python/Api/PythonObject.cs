using System.Runtime.ConstrainedExecution;
using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>
/// A Python object that .NET holds, which is also what any object is as a .NET <c>object</c>. Its finalizer comes after those of
/// its owners, and leaves the reference for the next thread that has Python's lock.
/// </summary>
internal sealed class PythonObject : CriticalFinalizerObject, IDisposable
{
    private static readonly List<Place> Places = [];
    private static readonly Stack<Place> FreePlaces = new();
    private static Place? s_abandoned;

    private readonly Place _place;
    private nint _pointer;

    /// <summary>Takes a reference of its own.</summary>
    public PythonObject(nint pointer)
    {
        _pointer = Py.NewReference(pointer);
        if (!FreePlaces.TryPop(out Place? place))
        {
            Places.Add(place = new Place());
        }

        _place = place;
        place.Pointer = pointer;
        place.Holder.SetTarget(this);
    }

    ~PythonObject()
    {
        _pointer = 0;
        do
        {
            _place.NextAbandoned = Volatile.Read(ref s_abandoned);
        }
        while (Interlocked.CompareExchange(ref s_abandoned, _place, _place.NextAbandoned) != _place.NextAbandoned);
    }

    public static bool AnyIsAbandoned => s_abandoned is not null;

    public static IEnumerable<PythonObject> All
    {
        get
        {
            foreach (Place place in Places)
            {
                if (place.Holder.TryGetTarget(out PythonObject? holder) && holder._pointer != 0)
                {
                    yield return holder;
                }
            }
        }
    }

    public bool IsAlive => _pointer != 0;

    /// <summary>Borrowed, so keep this alive while Python may run.</summary>
    public nint Pointer => _pointer is var pointer and not 0 ? pointer : throw new ObjectDisposedException("the Python object");

    /// <summary>During <see cref="CycleCollector"/>'s work, what its object leads to.</summary>
    public object? Edges { get; set; }

    /// <summary>Gives their number.</summary>
    public static int DropAbandoned()
    {
        int count = 0;
        for (Place? place = Interlocked.Exchange(ref s_abandoned, null); place is not null; count++)
        {
            Place? next = place.NextAbandoned;
            Drop(place);
            place = next;
        }

        return count;
    }

    /// <summary>With Python's lock, and only where nothing else can have it.</summary>
    public void Dispose()
    {
        GC.SuppressFinalize(this);
        if (Interlocked.Exchange(ref _pointer, 0) != 0)
        {
            Drop(_place);
        }
    }

    /// <summary>Takes Python's lock.</summary>
    public TResult Use<TResult>(Func<nint, TResult> work)
    {
        using PythonLock held = PythonLock.Take();
        TResult result = work(Pointer);
        GC.KeepAlive(this);
        return result;
    }

    private static void Drop(Place place)
    {
        nint pointer = place.Pointer;
        FreePlaces.Push(place);
        CPython.Py_DecRef(pointer);
    }

    private sealed class Place
    {
        public WeakReference<PythonObject?> Holder { get; } = new(null);

        public nint Pointer { get; set; }

        public Place? NextAbandoned { get; set; }
    }
}
