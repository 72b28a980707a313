using MetaFFI.Idl.Dotnet.Cli.Reading;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>The methods that the package adds to a class for Python's protocols, as its <c>Protocols.cs</c> decides.</summary>
internal sealed class Protocols(StubScope scope, Annotations annotations, StubType type, ClassBody body)
{
    private static readonly string[] Lists =
        ["System.Collections.IList", WellKnown.Generic + "IList`1", WellKnown.Generic + "IReadOnlyList`1"];

    private string Int => scope.Builtin("int");

    private string Indexes => $"{Int} | {scope.Builtin("tuple")}[{Int}, ...]";

    private bool IsIterable => WellKnown.UnpacksAsTuple(type.Key) || type.Ancestry.Has("System.Collections.IEnumerable");

    /// <summary>A list's indexer also takes a slice.</summary>
    public static bool IsList(StubType type) =>
        Array.Exists(Lists, key => type.Key == key || type.Ancestry.Has(key));

    public IEnumerable<string> Signatures() => [.. OfClass(), .. OfPatterns()];

    private string Argument(int index) => annotations.OfResult(type.Self.ArgumentAt(index));

    private string Accepted() => annotations.OfParameter(type.Self.ArgumentAt(0));

    private string List(string item) => $"{scope.Builtin("list")}[{item}]";

    private string[] OfClass() => type.Key.Replace(WellKnown.Generic, "").Replace("System.Collections.", "") switch
    {
        "System.IDisposable" =>
            [$"__enter__(self) -> {scope.Typing("Self")}", $"__exit__(self, *error: {scope.Builtin("object")}) -> None"],
        "System.IAsyncDisposable" =>
        [
            $"__aenter__(self) -> {scope.Abc("Awaitable")}[{scope.Typing("Self")}]",
            $"__aexit__(self, *error: {scope.Builtin("object")}) -> {scope.Abc("Awaitable")}[None]",
        ],
        "ICollection" or "ICollection`1" or "IReadOnlyCollection`1" =>
            [$"__len__(self) -> {Int}", $"__contains__(self, item: {scope.Builtin("object")}, /) -> {scope.Builtin("bool")}"],
        "IList" or "IList`1" =>
        [
            $"append(self, item: {Accepted()}, /) -> None",
            $"extend(self, items: {scope.Abc("Iterable")}[{Accepted()}], /) -> None",
            $"__delitem__(self, index: {Int}, /) -> None",
        ],
        "IDictionary" or "IDictionary`2" or "IReadOnlyDictionary`2" =>
        [
            $"keys(self) -> {List(Argument(0))}",
            $"values(self) -> {List(Argument(1))}",
            $"items(self) -> {List($"{scope.Builtin("tuple")}[{Argument(0)}, {Argument(1)}]")}",
            $"__delitem__(self, key: {Accepted()}, /) -> None",
        ],
        WellKnown.Array =>
        [
            $"__buffer__(self, flags: {Int}, /) -> {scope.Builtin("memoryview")}",
            $"__getitem__(self, key: {Indexes}, /) -> {Argument(0)}",
            $"__getitem__(self, key: {scope.Builtin("slice")}, /) -> {List(Argument(0))}",
            $"__setitem__(self, key: {Indexes}, value: {Argument(0)}, /) -> None",
        ],
        "System.Dynamic.IDynamicMetaObjectProvider" =>
        [
            $"__getattr__(self, name: {scope.Builtin("str")}, /) -> {scope.Any}",
            $"__setattr__(self, name: {scope.Builtin("str")}, value: {scope.Builtin("object")}, /) -> None",
        ],
        "System.Numerics.INumberBase`1" => [$"__int__(self) -> {Int}", $"__float__(self) -> {scope.Builtin("float")}"],
        _ => [],
    };

    private IEnumerable<string> OfPatterns()
    {
        if (ResultOf("GetEnumerator") is { } enumerator)
        {
            // An old collection's public enumerator gives objects, while its generic interface knows better.
            TypeName? current = MemberOf(enumerator, "Current") is { WithoutMark.Name: not "object" } typed ? typed : null;
            Ancestor? generic = Array.Find(type.Ancestry.Order, each => each.Type.Key == WellKnown.Generic + "IEnumerable`1");
            TypeName? ofInterface = generic?.SeenAs.Arguments.FirstOrDefault();
            yield return $"__iter__(self) -> {scope.Abc("Iterator")}[{Spell(current ?? ofInterface)}]";
        }
        else if (body.Methods.ContainsKey("Deconstruct") && !IsIterable)
        {
            yield return $"__iter__(self) -> {scope.Abc("Iterator")}[{scope.Any}]";
        }

        if (ResultOf("GetAsyncEnumerator") is { } asyncEnumerator)
        {
            yield return $"__aiter__(self) -> {scope.Abc("AsyncIterator")}[{Spell(MemberOf(asyncEnumerator, "Current"))}]";
        }

        if (ResultOf("GetAwaiter") is { } awaiter)
        {
            yield return $"__await__(self) -> {scope.Abc("Generator")}[{scope.Any}, None, {Spell(MemberOf(awaiter, "GetResult"))}]";
        }
    }

    private string Spell(TypeName? result) => annotations.OfResult(result ?? TypeName.Object);

    private TypeName? ResultOf(string method) => body.Methods.GetValueOrDefault(method, [])
        .Where(each => each is { IsStatic: false, NamesItsReceiver: false, Results: [_] })
        .FirstOrDefault(each => each.Parameters.All(parameter => parameter.IsOptional))
        ?.Results[0].WithoutMark;

    /// <summary>The type of a property, or of what a method gives.</summary>
    private TypeName? MemberOf(TypeName owner, string name)
    {
        if (type.Catalog.Find(owner.Name) is not { } found)
        {
            return null;
        }

        IEnumerable<TypeName> candidates =
            from ancestor in found.Ancestry.Order.Prepend(new Ancestor(found, found.Self))
            let members = ancestor.Type.Members
            let result = members.Methods.GetValueOrDefault(name)?[0].Results.FirstOrDefault(new TypeName("void", []))
            let declared = members.Values.GetValueOrDefault(name)?.Type ?? result
            where declared is not null
            select found.On(owner, ancestor.Type.On(ancestor.SeenAs, declared));
        return candidates.FirstOrDefault();
    }
}
