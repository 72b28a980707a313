using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;
using Module = MetaFFI.Runtime.Dotnet.Loading.Module;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Names the protocols of Python's that a type's interfaces and patterns give it. The package has a class for each.</summary>
internal static class Protocols
{
    private const BindingFlags OfObjects = BindingFlags.Public | BindingFlags.Instance;

    /// <summary>With spaces between them. A later one replaces the methods of an earlier one.</summary>
    public static string Of(Type type)
    {
        if (type == typeof(object) || type.ContainsGenericParameters || (type.IsAbstract && type.IsSealed))
        {
            return "";
        }

        var interfaces = new List<string?>();
        foreach (Type each in type.IsInterface ? [type, .. type.GetInterfaces()] : type.GetInterfaces())
        {
            interfaces.Add(each.Namespace is "System" or "System.Collections" or "System.Collections.Generic" ? each.Name : null);
        }

        bool Is(params string[] names) => Array.Exists(names, interfaces.Contains);
        bool isDictionary = Is("IDictionary", "IDictionary`2", "IReadOnlyDictionary`2");
        bool isList = !isDictionary && Is("IList", "IList`1", "IReadOnlyList`1") && (!type.IsArray || type.IsSZArray);
        bool isPair = type.IsAssignableTo(typeof(ITuple)) || type.Definition == typeof(KeyValuePair<,>) || type == typeof(DictionaryEntry);
        var found = new List<string>();
        void Add(string protocol, bool applies) => found.AddRange(applies ? [protocol] : []);

        Add("exception", type == typeof(Exception));
        Add("key_error", type == typeof(KeyNotFoundException));
        Add("index_error", type == typeof(IndexOutOfRangeException));
        string indexer = MemberLookup.IndexerOf(type);
        Add("indexed", type.IsArray || Has(type, $"get_{indexer}") || Has(type, $"set_{indexer}"));
        Add("deconstructed", Supplies(type, "Deconstruct"));
        Add("iterable", Is("IEnumerable") || Supplies(type, "GetEnumerator"));
        Add("async_iterable", Is("IAsyncEnumerable`1") || Supplies(type, "GetAsyncEnumerator"));
        Add("collection", Is("ICollection", "ICollection`1", "IReadOnlyCollection`1"));
        Add("list", isList);
        Add("growing", isList && !type.IsArray && Is("IList", "IList`1"));
        Add("dictionary", isDictionary);
        Add("array", type.IsArray);
        Add("buffer", type.IsArray && BufferFormats.Of(type.Element).Size > 0);
        Add("quick", (type.IsSZArray && !type.Element.IsAddress) || type.Definition == typeof(List<>));
        Add("tuple", isPair);
        Add("disposable", Is("IDisposable"));
        Add("async_disposable", Is("IAsyncDisposable") || Has(type, "DisposeAsync"));
        Add("awaitable", Supplies(type, "GetAwaiter"));
        Add("delegate", type.IsDelegate);
        Add("operators", type.GetMember("op_*", BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy).Length > 0);
        Add("number", Numbers.IsTarget(type) || type.FullName is "System.Numerics.BigInteger" or "System.Int128" or "System.UInt128");
        Add("truth", type == typeof(bool) || type.GetMember("op_True", BindingFlags.Public | BindingFlags.Static).Length > 0);
        return string.Join(' ', found);
    }

    private static bool Has(Type type, string method) =>
        type.GetMember(method, MemberTypes.Method, OfObjects).Length > 0
        || ((type.IsInterface || !type.IsVisible) && Array.Exists(type.GetInterfaces(), each => each.IsVisible && Has(each, method)));

    /// <summary>Only a module's extensions are asked, since the framework's are for types that have the protocol anyway.</summary>
    private static bool Supplies(Type type, string method)
    {
        bool IsExtended(Module module) => !module.IsOfFramework && module.Reach.Any(index => index.Extensions.ContainsKey(method));
        return Has(type, method) || (Array.Exists(Modules.All, IsExtended) && ExtensionMethods.Named(method, type, null).Any(IsSpecific));

        static bool IsSpecific(MethodInfo extension) => !extension.GetParameters()[0].ParameterType.IsGenericParameter;
    }
}
