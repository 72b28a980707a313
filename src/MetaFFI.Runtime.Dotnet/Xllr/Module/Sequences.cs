using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The items of whatever C# can enumerate or deconstruct.</summary>
internal static class Sequences
{
    /// <summary>For each type whose items are numbers or strings, what copies them without boxing.</summary>
    private static readonly ConcurrentDictionary<Type, Func<object, Array>?> Copiers = new();

    /// <summary>What the host gets as a list.</summary>
    public static object ToList(object? sequence) =>
        sequence?.GetType() is { GenericTypeArguments: [var item] } type && item.IsPrimitive && item != typeof(char) && item != typeof(bool)
        && (type.Definition == typeof(List<>) || type.IsMemory)
        && Activator.CreateInstance(typeof(NumberView<>).MakeGenericType(item), [sequence]) is { } view
            ? view
            : new HostList(ToArray(sequence));

    public static Array ToArray(object? sequence) => sequence switch
    {
        HostList list => list.Items,
        Array array when array.GetType().IsSZArray => array,
        not null when Copiers.GetOrAdd(sequence.GetType(), CopierFor) is { } copy => copy(sequence),
        _ => Enumerate(sequence).ToArray(),
    };

    public static IEnumerable<object?> Enumerate(object? sequence)
    {
        Type? type = sequence?.GetType();
        if (type is not null && type.IsMemory)
        {
            return Enumerate(NamedMembers.OnObject(Access.Call, sequence, "ToArray", []));
        }

        return sequence switch
        {
            HostList list => list.Items.Cast<object?>(),
            ITuple tuple => Enumerable.Range(0, tuple.Length).Select(index => tuple[index]),
            DictionaryEntry entry => [entry.Key, entry.Value],
            _ when type?.Definition == typeof(KeyValuePair<,>) => [Get(sequence, "Key"), Get(sequence, "Value")],
            IEnumerable => Drain(sequence, "GetEnumerator", "MoveNext"),
            _ when HasMethod(type, "GetEnumerator") => Drain(sequence, "GetEnumerator", "MoveNext"),
            _ when HasMethod(type, "GetAsyncEnumerator") => Drain(sequence, "GetAsyncEnumerator", "MoveNextAsync"),
            _ => throw new CallException($"{ValueText.Describe(sequence)} is not an enumerable, a tuple or a Memory<T>"),
        };
    }

    /// <summary>False for what is not disposable.</summary>
    public static bool TryDispose(object? value)
    {
        (value as IDisposable)?.Dispose();
        if (value is IAsyncDisposable asynchronous and not IDisposable)
        {
            asynchronous.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }

        return value is IDisposable or IAsyncDisposable;
    }

    private static bool HasMethod(Type? type, string name) =>
        type is not null && type.AndSupertypes().Exists(each => each.GetMember(name).Length > 0);

    private static object? Get(object? target, string property) => NamedMembers.OnObject(Access.Get, target, property, []);

    /// <summary>As <c>foreach</c> does, it takes the class's own method before that of an interface.</summary>
    private static IEnumerable<object?> Drain(object? sequence, string start, string step)
    {
        object? enumerator = NamedMembers.OnObject(Access.Call, sequence, start, []);
        try
        {
            if (enumerator is IEnumerator plain && step == nameof(IEnumerator.MoveNext))
            {
                while (plain.MoveNext())
                {
                    yield return plain.Current;
                }

                yield break;
            }

            while (NamedMembers.OnObject(Access.Call, enumerator, step, []) is var moved
                && (moved is bool ? moved : Awaiting.ResultOf(moved)) is true)
            {
                yield return Get(enumerator, "Current");
            }
        }
        finally
        {
            TryDispose(enumerator);
        }
    }

    private static Func<object, Array>? CopierFor(Type type)
    {
        if (type.IsMemory)
        {
            return memory => (Array)(NamedMembers.OnObject(Access.Call, memory, "ToArray", []) ?? Array.Empty<object>());
        }

        return type.InstancesOf(typeof(IEnumerable<>)) is [{ GenericTypeArguments: [var item] }]
            && (item.IsPrimitive || item == typeof(string))
            ? typeof(Sequences).GetMethod(nameof(Copy), BindingFlags.NonPublic | BindingFlags.Static)?.MakeGenericMethod(item)
                .CreateDelegate<Func<object, Array>>()
            : null;
    }

    private static T[] Copy<T>(object sequence) => [.. (IEnumerable<T>)sequence];
}
