using System.Collections.Concurrent;

namespace MetaFFI.Runtime.Dotnet.Handles;

/// <summary>
/// Finds an object again for as long as something else holds it. It holds no lock while it compares, which may run Python.
/// </summary>
internal sealed class WeakSet<T> where T : class
{
    private const int FirstSweep = 256;

    private readonly ConcurrentDictionary<nint, WeakReference<T>[]> _byHash = new();
    private int _addsUntilSweep = FirstSweep;

    public T FindOrAdd(nint hash, Func<T, bool> isSame, Func<T> create)
    {
        foreach (WeakReference<T> reference in _byHash.GetValueOrDefault(hash, []))
        {
            if (reference.TryGetTarget(out T? known) && isSame(known))
            {
                return known;
            }
        }

        T created = create();
        var added = new WeakReference<T>(created);
        _byHash.AddOrUpdate(hash, [added], (_, others) => [added, .. others.Where(IsAlive)]);
        if (Interlocked.Decrement(ref _addsUntilSweep) == 0)
        {
            Sweep();
        }

        return created;
    }

    private static bool IsAlive(WeakReference<T> reference) => reference.TryGetTarget(out _);

    private void Sweep()
    {
        foreach (KeyValuePair<nint, WeakReference<T>[]> bucket in _byHash.Where(bucket => !bucket.Value.Any(IsAlive)))
        {
            _byHash.TryRemove(bucket);
        }

        Volatile.Write(ref _addsUntilSweep, Math.Max(FirstSweep, _byHash.Count));
    }
}
