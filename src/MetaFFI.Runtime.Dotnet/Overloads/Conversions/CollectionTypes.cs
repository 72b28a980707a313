using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>How a collection is made from its items. <c>Method</c> is a factory, an <c>Add</c>, or a constructor that copies.</summary>
internal sealed record CollectionMaker(Type Concrete, Type Item, MethodBase? Method, Fit Fit);

/// <summary>The types that a list of items can become.</summary>
internal static class CollectionTypes
{
    private static readonly ConcurrentDictionary<Type, CollectionMaker?> Makers = new();

    /// <summary>What <c>foreach</c> gives of it; null for a string, and for what is no collection.</summary>
    public static Type? ItemTypeOf(Type type)
    {
        if (type.IsArray || type.IsSpan || type.IsMemory)
        {
            return type.IsArray ? type.Element : type.GetGenericArguments()[0];
        }

        if (type == typeof(string) || type.IsGenericParameter || !type.IsAssignableTo(typeof(IEnumerable)))
        {
            return null;
        }

        Type[] items = [.. type.InstancesOf(typeof(IEnumerable<>)).Select(each => each.GetGenericArguments()[0])];
        Type? byPattern = items.Length < 2 ? null : type.GetMethod("GetEnumerator", [])?.ReturnType.GetProperty("Current")?.PropertyType;
        return byPattern ?? items.FirstOrDefault() ?? typeof(object);
    }

    /// <summary>Null where none can be made. An array and a span have no method.</summary>
    public static CollectionMaker? MakerOf(Type type) => Makers.GetOrAdd(type, FindMaker);

    private static CollectionMaker? FindMaker(Type type)
    {
        if (ItemTypeOf(type) is not { IsByRefLike: false } item)
        {
            return null;
        }

        if (type.IsArray || type.IsSpan)
        {
            Type array = type.IsArray ? type : item.MakeArrayType();
            return new CollectionMaker(array, item, null, array.IsSZArray ? Fit.CSharp : Fit.Unsaid);
        }

        if (type.GetCustomAttribute<CollectionBuilderAttribute>() is { } builder && FactoryOf(builder, type, item) is { } factory)
        {
            return new CollectionMaker(type, item, factory, Fit.CSharp);
        }

        Type? concrete = type.IsInterface ? StandInFor(type, item) : type;
        Fit fit = !type.IsInterface || StandardConversions.IsArrayInterface(type) ? Fit.CSharp : Fit.Unsaid;
        return concrete is null or { IsAbstract: true } ? null : MakerOfClass(concrete, item, fit);
    }

    private static CollectionMaker? MakerOfClass(Type concrete, Type item, Fit fit)
    {
        bool canBeEmpty = concrete.GetConstructor([]) is not null;
        if (canBeEmpty && AddOf(concrete, item) is { } add)
        {
            return new CollectionMaker(concrete, item, add, fit);
        }

        MethodInfo? addOfInterface = concrete.InstancesOf(typeof(ICollection<>)).Select(each => AddOf(each, item)).FirstOrDefault();
        MethodBase? method = canBeEmpty ? addOfInterface : null;
        method ??= Array.Find(concrete.GetConstructors(), constructor => TakesOnly(constructor, item.MakeArrayType()));
        return method is null ? null : new CollectionMaker(concrete, item, method, Fit.Unsaid);
    }

    private static MethodInfo? AddOf(Type type, Type item)
    {
        MethodInfo[] adds = [.. type.GetMethods().Where(method => method is { Name: "Add", IsStatic: false, IsGenericMethod: false })];
        return Array.Find(adds, add => add.GetParameters() is [var only] && only.ParameterType == item);
    }

    private static Type? StandInFor(Type @interface, Type item)
    {
        List<Type> standIns = [typeof(List<>).MakeGenericType(item), typeof(HashSet<>).MakeGenericType(item)];
        if (item.Definition == typeof(KeyValuePair<,>))
        {
            standIns.Add(typeof(Dictionary<,>).MakeGenericType(item.GenericTypeArguments));
        }

        return standIns.Find(@interface.IsAssignableFrom);
    }

    private static MethodInfo? FactoryOf(CollectionBuilderAttribute builder, Type target, Type item)
    {
        Type[] arguments = target.GenericTypeArguments;
        Type span = typeof(ReadOnlySpan<>).MakeGenericType(item);
        return builder.BuilderType.GetMethods()
            .Where(method => method.Name == builder.MethodName && method.IsStatic)
            .Where(method => method.GetGenericArguments().Length == arguments.Length)
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(arguments) : method)
            .FirstOrDefault(method => TakesOnly(method, span) && target.IsAssignableFrom(method.ReturnType));
    }

    private static bool TakesOnly(MethodBase method, Type items) =>
        method.GetParameters() is [{ ParameterType: var type }] && type != typeof(object) && type.IsAssignableFrom(items);
}
