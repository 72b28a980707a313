using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Handles;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>
/// Frees cycles that pass through both heaps. It finds the Python objects that only .NET keeps alive, mirrors their references as
/// .NET objects, and collects with their handles let go. Python's lock is held throughout, and no Python code runs.
/// </summary>
internal sealed unsafe class CycleCollector
{
    private const int TraverseSlot = 71;

    [ThreadStatic]
    private static List<nint>? t_referents;

    private readonly Dictionary<nint, Node> _nodes = [];

    /// <summary>Gives the number of Python objects that .NET let go.</summary>
    public static int Collect()
    {
        (WeakReference lifeboat, long[] handles) = new CycleCollector().LendEdges();
        GC.Collect();
        TakeBack(lifeboat, handles);
        using (new Unlocked())
        {
            GC.WaitForPendingFinalizers();
        }

        return PythonObject.DropAbandoned();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void TakeBack(WeakReference weak, long[] handles)
    {
        var lifeboat = (Lifeboat?)weak.Target;
        foreach ((long handle, object value) in handles.Zip(lifeboat?.Unload() ?? []))
        {
            HandleTable.Replace(handle, value);
        }

        foreach (PythonObject holder in PythonObject.All)
        {
            holder.Edges = null;
        }
    }

    [UnmanagedCallersOnly]
    private static int Visit(nint referent, nint unused)
    {
        t_referents?.Add(referent);
        return 0;
    }

    /// <summary>Classes and modules count as alive, which keeps the walk from covering the whole program.</summary>
    private static bool IsFollowed(nint value) =>
        (PyObject_GC_IsTracked(value) != 0 || Wrappers.IsWrapper(value)) && !Py.Is(value, Py.TypeType) && !Py.Is(value, Py.ModuleType);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private (WeakReference Lifeboat, long[] Handles) LendEdges()
    {
        PythonObject[] holders = [.. PythonObject.All];
        List<(PythonObject Holder, nint Pointer)> held = [.. holders.Select(each => (each, each.Pointer))];
        held.RemoveAll(each => !IsFollowed(each.Pointer));
        Walk(held.Select(each => each.Pointer));
        MarkAlive(_nodes.Values.Where(node => Py.ReferencesTo(node.Pointer) > node.KnownReferences));
        held.ForEach(each => each.Holder.Edges = _nodes[each.Pointer] is { IsAlive: false } node ? node : null);

        var handles = new List<long>();
        var objects = new List<object>();
        foreach (Node node in _nodes.Values)
        {
            node.Referents.RemoveAll(referent => referent.IsAlive);
            long handle = !node.IsAlive && Wrappers.IsWrapper(node.Pointer) ? ((Wrapper*)node.Pointer)->Handle : 0;
            if (HandleTable.Peek(handle) is { } value)
            {
                node.Wrapped = value;
                handles.Add(handle);
                objects.Add(value);
                HandleTable.Replace(handle, DBNull.Value);
            }
        }

        _nodes.Clear();
        return (new WeakReference(new Lifeboat([.. objects]), trackResurrection: true), [.. handles]);
    }

    private void Walk(IEnumerable<nint> roots)
    {
        var waiting = new Stack<Node>();
        Node Count(nint value)
        {
            if (!_nodes.TryGetValue(value, out Node? node))
            {
                waiting.Push(_nodes[value] = node = new Node(value));
            }

            node.KnownReferences++;
            return node;
        }

        _ = roots.Select(Count).ToList();
        while (waiting.TryPop(out Node? node))
        {
            t_referents = [];
            nint slot = PyType_GetSlot(Py.TypeOf(node.Pointer), TraverseSlot);
            var traverse = (delegate* unmanaged<nint, delegate* unmanaged<nint, nint, int>, nint, int>)slot;
            _ = traverse is null ? 0 : traverse(node.Pointer, &Visit, 0);
            node.Referents.AddRange(t_referents.Where(IsFollowed).Select(Count));
        }
    }

    private static void MarkAlive(IEnumerable<Node> roots)
    {
        var waiting = new Stack<Node>(roots);
        while (waiting.TryPop(out Node? node))
        {
            if (!node.IsAlive)
            {
                node.IsAlive = true;
                node.Referents.ForEach(waiting.Push);
            }
        }
    }

    private sealed class Node(nint pointer)
    {
        public nint Pointer => pointer;

        /// <summary>Those from .NET and from other nodes. Any more come from the rest of Python.</summary>
        public int KnownReferences { get; set; }

        public bool IsAlive { get; set; }

        public List<Node> Referents { get; } = [];

        public object? Wrapped { get; set; }
    }

    /// <summary>Its finalizer keeps the objects in memory through the collection, so that every wrapper gets its own back.</summary>
    private sealed class Lifeboat(object[] objects)
    {
        private static readonly ConcurrentDictionary<Lifeboat, bool> Rescued = new();

        private object[]? _objects = objects;

        ~Lifeboat()
        {
            lock (Rescued)
            {
                _ = _objects is not null && Rescued.TryAdd(this, true);
            }
        }

        public object[] Unload()
        {
            lock (Rescued)
            {
                Rescued.TryRemove(this, out _);
                return Interlocked.Exchange(ref _objects, null) ?? [];
            }
        }
    }
}
