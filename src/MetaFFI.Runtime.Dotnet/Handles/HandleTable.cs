using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Handles;

/// <summary>
/// The objects that hosts hold. A handle is an index in its low half, with a generation above it, so one that was released
/// never names the next object in its place. Reading takes no lock.
/// </summary>
internal static class HandleTable
{
    /// <summary>A top byte that no address has: Go's collector looks at handles as if they were pointers.</summary>
    private const long Mark = 0x4FL << 56;

    /// <summary>Version 0.2.0 shares its table with no other copy of the plugin, so its handles must not pass for ours.</summary>
    private const long MarkOfOldCopy = 0x4EL << 56;
    private const long Generation = 1L << 32;

    private static readonly Lock Gate = new();
    private static Entry[] s_entries = new Entry[256];
    private static int s_used;
    private static int s_firstFree = -1;

    public static int Count { get; private set; }

    /// <summary>No scope will release it.</summary>
    public static long Add(object value)
    {
        lock (Gate)
        {
            ref Entry entry = ref TakeEntry();
            Volatile.Write(ref entry.Value, value);
            Count++;
            return entry.Handle;
        }
    }

    /// <summary>The handle is live.</summary>
    public static void Replace(long handle, object value)
    {
        lock (Gate)
        {
            Volatile.Write(ref s_entries[(int)handle].Value, value);
        }
    }

    public static object Get(long handle) => Peek(handle) ?? throw Invalid(handle);

    public static void Release(long handle)
    {
        if (!TryRelease(handle))
        {
            throw Invalid(handle);
        }
    }

    public static bool TryRelease(long handle)
    {
        lock (Gate)
        {
            if (Peek(handle) is null)
            {
                return false;
            }

            ref Entry entry = ref s_entries[(int)handle];
            Volatile.Write(ref entry.Handle, handle + Generation);
            Volatile.Write(ref entry.Value, null);
            Count--;

            // A place whose generations are used up is never used again.
            if (HasMark(entry.Handle))
            {
                entry.NextFree = s_firstFree;
                s_firstFree = (int)handle;
            }

            return true;
        }
    }

    /// <summary>Null unless it is live.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object? Peek(long handle)
    {
        Entry[] entries = s_entries;
        if ((uint)handle >= (uint)entries.Length)
        {
            return null;
        }

        // In this order, a release in between shows as another generation.
        ref Entry entry = ref entries[(int)handle];
        object? value = Volatile.Read(ref entry.Value);
        return Volatile.Read(ref entry.Handle) == handle ? value : null;
    }

    private static ref Entry TakeEntry()
    {
        if (s_firstFree >= 0)
        {
            ref Entry reused = ref s_entries[s_firstFree];
            s_firstFree = reused.NextFree;
            return ref reused;
        }

        if (s_used == s_entries.Length)
        {
            Array.Resize(ref s_entries, s_used * 2);
        }

        s_entries[s_used].Handle = Mark + s_used;
        return ref s_entries[s_used++];
    }

    private static bool HasMark(long handle) => handle >> 56 == Mark >> 56;

    private static ValueException Invalid(long handle) => new(handle switch
    {
        _ when HasMark(handle) && (uint)handle < (uint)s_used && handle < s_entries[(int)handle].Handle => "the handle was released",
        _ when handle >> 56 == MarkOfOldCopy >> 56 => "the handle is from another copy of the plugin, of version 0.2.0; upgrade that one",
        _ => $"0x{handle:X} is not a handle that .NET gave out",
    });

    private struct Entry
    {
        public object? Value;
        public long Handle;
        public int NextFree;
    }
}
