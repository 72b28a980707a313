using System.Collections;
using System.Diagnostics.CodeAnalysis;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Xllr;

namespace MetaFFI;

/// <summary>The module Dotnet. Its IDL, comments included, is extracted from this class.</summary>
public static class Dotnet
{
    /// <summary>Constructs an object. An array takes its lengths or its items, and an enum its number or name.</summary>
    /// <param name="type">As C# spells it, with its namespace: System.Collections.Generic.List&lt;string&gt;.</param>
    /// <param name="arguments">A list, a handle to a .NET list, or null for none.</param>
    public static object? New(string type, object? arguments) => NamedMembers.New(NamedMembers.TypeNamed(type), Unpack(arguments));

    /// <summary>Calls a method, or else an extension method. With out or ref values, the result is a list: its own, then those.</summary>
    /// <param name="target">The object.</param>
    /// <param name="member">The name, with any type arguments that cannot be inferred: Deserialize&lt;Shop.Cart&gt;.</param>
    /// <param name="arguments">A list, a handle to a .NET list, or null for none.</param>
    public static object? Call(object? target, string member, object? arguments) =>
        NamedMembers.OnObject(Access.Call, target, member, Unpack(arguments));

    /// <summary>Calls a static method.</summary>
    /// <param name="type">As C# spells it, with its namespace.</param>
    /// <param name="member">The name, with any type arguments that cannot be inferred.</param>
    /// <param name="arguments">A list, a handle to a .NET list, or null for none.</param>
    public static object? CallStatic(string type, string member, object? arguments) =>
        NamedMembers.OnType(Access.Call, NamedMembers.TypeNamed(type), member, Unpack(arguments));

    /// <summary>Reads a property or field. For an indexer, call get_Item.</summary>
    public static object? Get(object? target, string member) => NamedMembers.OnObject(Access.Get, target, member, []);

    /// <summary>Sets a property or field. For an indexer, call set_Item.</summary>
    public static void Set(object? target, string member, object? value) => NamedMembers.OnObject(Access.Set, target, member, [value]);

    /// <summary>Reads a static property, a static field or a constant.</summary>
    public static object? GetStatic(string type, string member) =>
        NamedMembers.OnType(Access.Get, NamedMembers.TypeNamed(type), member, []);

    /// <summary>Sets a static property or field.</summary>
    public static void SetStatic(string type, string member, object? value) =>
        NamedMembers.OnType(Access.Set, NamedMembers.TypeNamed(type), member, [value]);

    /// <summary>Gives the System.Type of that name, as C#'s typeof does.</summary>
    public static object Type(string type) => NamedMembers.TypeNamed(type);

    /// <summary>Gives all items of an enumerable, a tuple, a pair or a Memory, as a list.</summary>
    public static object Items(object? sequence) => Sequences.ToList(sequence);

    /// <summary>Starts to read an enumerable, an asynchronous one too, for Dotnet_Next.</summary>
    public static object Iterate(object? sequence) => new SequenceIterator(Sequences.Enumerate(sequence));

    /// <summary>Gives a list of the next items, which is empty at the end.</summary>
    /// <param name="iterator">What Dotnet_Iterate gave.</param>
    /// <param name="count">The most items to take, at least 1.</param>
    public static object Next(object? iterator, int count) => (iterator, count) switch
    {
        (SequenceIterator items, > 0) => new HostList(items.Next(count)),
        (SequenceIterator, _) => throw new CallException($"Dotnet_Next: 'count' must be at least 1, not {count}"),
        _ => throw new CallException($"Dotnet_Next: 'iterator' must come from Dotnet_Iterate, but is {ValueText.Describe(iterator)}"),
    };

    /// <summary>Waits for a task, or anything else that C# can await, and gives its result.</summary>
    public static object? Await(object? awaitable) => Awaiting.ResultOf(awaitable);

    /// <summary>Makes a delegate of that type which calls the function.</summary>
    public static object? Callback(string type, object? function) => NamedMembers.TypeNamed(type) is { IsDelegate: true } delegateType
        ? NamedMembers.New(delegateType, [function])
        : throw new CallException($"Dotnet_Callback: {type} is not a delegate type");

    /// <summary>Gives what ToString gives, or an empty string for null.</summary>
    public static string Text(object? value) => AsObject(value)?.ToString() ?? "";

    /// <summary>Gives the object's type as C# spells it, or the word null.</summary>
    public static string TypeName(object? value) => AsObject(value) is { } known ? CSharpNames.Of(known.GetType()) : "null";

    /// <summary>Tells whether the object is of that type, as C#'s is does.</summary>
    public static bool Is(object? value, string type) =>
        NamedMembers.TypeNamed(type) is var wanted && AsObject(value) is { } known
        && (wanted.IsInstanceOfType(known) || (value is long number && wanted.IsInstanceOfType(Numbers.AsLiteral(number))));

    /// <summary>Disposes of the object, if it is disposable, and releases its handle.</summary>
    public static void Dispose([Held] object? value)
    {
        try
        {
            Sequences.TryDispose((value as HeldHandle)?.Value);
        }
        finally
        {
            Release(value);
        }
    }

    /// <summary>Releases a handle, so that .NET may collect its object. It does nothing to a value that is no handle.</summary>
    public static void Release([Held] object? value)
    {
        if (value is HeldHandle held)
        {
            HandleTable.TryRelease(held.Handle);
            HandleScope.Forget(held.Handle);
        }
    }

    /// <summary>Starts to collect the handles that this thread gets. Scopes nest.</summary>
    public static void BeginScope() => HandleScope.Begin();

    /// <summary>Releases the handles that this thread got since the matching Dotnet_BeginScope, but for the kept.</summary>
    public static void EndScope() => HandleScope.End();

    /// <summary>Lets a handle outlive every open scope, and gives it back.</summary>
    public static object? Keep([Held] object? value)
    {
        if (value is HeldHandle held)
        {
            HandleScope.Forget(held.Handle);
        }

        return value;
    }

    /// <summary>Counts the handles of the process that have not been released.</summary>
    public static long HandleCount() => HandleTable.Count;

    /// <summary>Gives the exception behind this thread's last error, or null.</summary>
    public static object? LastException() => ErrorText.Last;

    /// <summary>Gives a handle that stands for null, for a host that cannot send one. It need not be released.</summary>
    public static object Null() => NullMarker.Handle;

    /// <summary>Makes an empty list, for a host that has no mixed lists.</summary>
    public static object List0() => ListOf();

    /// <summary>Makes a list of one item.</summary>
    public static object List1(object? a) => ListOf(a);

    /// <summary>Makes a list of two items.</summary>
    public static object List2(object? a, object? b) => ListOf(a, b);

    /// <summary>Makes a list of three items.</summary>
    public static object List3(object? a, object? b, object? c) => ListOf(a, b, c);

    /// <summary>Makes a list of four items.</summary>
    public static object List4(object? a, object? b, object? c, object? d) => ListOf(a, b, c, d);

    /// <summary>Makes a list of the items of two lists, for more than four items.</summary>
    public static object ListJoin(object? first, object? second) => ListOf([.. Unpack(first), .. Unpack(second)]);

    private static ByHandle ListOf(params object?[] items) => new(new HostList(items));

    [return: NotNullIfNotNull(nameof(value))]
    private static object? AsObject(object? value) => value is HostList list ? ListBuilder.ToPlainArray(list) : TypedValue.Bare(value);

    private static object?[] Unpack(object? arguments) => arguments switch
    {
        null => [],
        HostList { Items: object?[] items } => items,
        HostList list => [.. list.Items.Cast<object?>()],
        IList list => [.. list.Cast<object?>()],
        _ =>
            throw new CallException(
                $"'arguments' must be a list or null, but is {ValueText.Describe(arguments)}; put a single argument in a list"),
    };
}
