using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>A host's list fits what a C# collection expression does, and a tuple or a pair of its length.</summary>
internal static class ListConversions
{
    private static readonly Type[] StandIns = [typeof(List<>), typeof(HashSet<>)];

    public static Conversion? Find(HostList list, Type target)
    {
        if (target.IsArray)
        {
            return FitOfRows(list, target.Element, target.GetArrayRank()) is { } fit ? Of(fit, each => ToArray(each, target)) : null;
        }

        if (target.IsAssignableFrom(typeof(Array)))
        {
            bool fits = list.Items is not object?[] || FitOfRows(list, typeof(object), rank: 1) is not null;
            return fits ? Of(Fit.Implicit, each => each.ToArray()) : null;
        }

        if (IsTuple(target))
        {
            return FindTuple(list, target);
        }

        if (ItemTypeOf(target) is not { } item || FitOfRows(list, item, rank: 1) is not { } fitOfItems)
        {
            return null;
        }

        Type arrayType = item.MakeArrayType();
        return BuilderOf(target, item) is { } build ? Of(fitOfItems, each => build(ToArray(each, arrayType))) : null;
    }

    /// <summary>What a collection of that type holds; null for any other type.</summary>
    public static Type? ItemTypeOf(Type target)
    {
        if (target.IsArray || target.IsSpan || target.IsMemory)
        {
            return target.IsArray ? target.Element : target.GenericTypeArguments[0];
        }

        if (target == typeof(string) || !target.IsAssignableTo(typeof(IEnumerable)))
        {
            return null;
        }

        return target.InstancesOf(typeof(IEnumerable<>)).FirstOrDefault()?.GetGenericArguments()[0] ?? typeof(object);
    }

    /// <summary>Which item is in the way, if one is.</summary>
    public static string? Explain(HostList list, Type target)
    {
        Type? item = target.IsArray && target.GetArrayRank() > 1
            ? RowTypeOf(target)
            : target == typeof(object) ? target : ItemTypeOf(target);
        for (int i = 0; item is not null && i < list.Count; i++)
        {
            if (Conversions.Find(list[i], CallValue.CarrierOf(item)) is null)
            {
                return $"item {i}: {Conversions.Refusal(list[i], item).Message}";
            }
        }

        return null;
    }

    private static Conversion Of(Fit fit, Func<HostList, object?> apply) => new(fit, value => value is HostList list ? apply(list) : null);

    private static Type RowTypeOf(Type grid) =>
        grid.GetArrayRank() == 2 ? grid.Element.MakeArrayType() : grid.Element.MakeArrayType(grid.GetArrayRank() - 1);

    private static Fit? FitOfRows(HostList list, Type item, int rank)
    {
        if (rank == 1 && HoldsSameBits(list, item) && item != typeof(long))
        {
            return Fit.Exact;
        }

        Fit worst = list.Count == 0 ? Fit.Implicit : Fit.Exact;
        foreach (object? sample in list.Samples())
        {
            Fit? fit = rank > 1 ? sample is HostList row ? FitOfRows(row, item, rank - 1) : null
                : sample is sbyte && item == typeof(byte) ? Fit.Exact
                : Conversions.Find(sample, CallValue.CarrierOf(item))?.Fit;
            if (fit is null)
            {
                return null;
            }

            worst = fit > worst ? fit.Value : worst;
        }

        return worst;
    }

    /// <summary>Java's bytes are signed, so an array of them stands for one of ours.</summary>
    private static bool HoldsSameBits(HostList list, Type item) =>
        list.Items.GetType().Element is var held && held.IsPrimitive && (held == item || (held == typeof(sbyte) && item == typeof(byte)));

    private static Array ToArray(HostList list, Type type)
    {
        if (list.Items.GetType() == type && type.Element.IsPrimitive)
        {
            return list.Items;
        }

        int[] lengths = new int[type.GetArrayRank()];
        HostList? row = list;
        for (int rank = 0; rank < lengths.Length; rank++)
        {
            lengths[rank] = row?.Count ?? 0;
            row = lengths[rank] == 0 ? null : row?[0] as HostList;
        }

        var array = Array.CreateInstanceFromArrayType(type, lengths);
        int position = 0;
        Fill(array, list, rank: 0, ref position);
        return array;
    }

    private static void Fill(Array array, HostList? list, int rank, ref int position)
    {
        if (list?.Count != array.GetLength(rank))
        {
            throw new ValueException($"the rows of a {CSharpNames.Of(array.GetType())} must all have one length");
        }

        Type item = CallValue.CarrierOf(array.GetType().Element);
        if (rank + 1 == array.Rank && HoldsSameBits(list, item))
        {
            int size = Buffer.ByteLength(list.Items);
            Buffer.BlockCopy(list.Items, 0, array, list.Count == 0 ? 0 : position / list.Count * size, size);
            position += list.Count;
            return;
        }

        for (int i = 0; i < list.Count; i++)
        {
            if (rank + 1 < array.Rank)
            {
                Fill(array, list[i] as HostList, rank + 1, ref position);
            }
            else
            {
                object? value = list[i] is sbyte bits && item == typeof(byte) ? (byte)bits : Conversions.Convert(list[i], item);
                ArrayItems.Set(array, position++, value);
            }
        }
    }

    private static bool IsTuple(Type type) =>
        type.IsGenericType && (type.Definition == typeof(KeyValuePair<,>) || type.IsAssignableTo(typeof(ITuple)));

    private static Conversion? FindTuple(HostList list, Type target)
    {
        Type[] types = target.GenericTypeArguments;
        if (list.Count != types.Length || target.GetConstructor(types) is not { } constructor
            || types.Where((type, index) => Conversions.Find(list[index], type) is null).Any())
        {
            return null;
        }

        return Of(
            Fit.Lenient, each => Conversions.Invoke(constructor, null, [.. types.Select((type, i) => Conversions.Convert(each[i], type))]));
    }

    /// <summary>Makes the collection from an array of its items.</summary>
    private static Func<Array, object?>? BuilderOf(Type target, Type item)
    {
        Type arrayType = item.MakeArrayType();
        if (target.GetCustomAttribute<CollectionBuilderAttribute>() is { } builder
            && FindFactory(builder, target, arrayType) is { } factory)
        {
            return items => Conversions.Invoke(factory, null, items);
        }

        Type? concrete = target.IsInterface ? StandInFor(target, item) : target;
        if (concrete is null or { IsAbstract: true })
        {
            return null;
        }

        MethodInfo? add = concrete.GetMethod("Add", [item])
            ?? concrete.InstancesOf(typeof(ICollection<>)).Select(collection => collection.GetMethod("Add", [item])).FirstOrDefault();
        if (add is not null && concrete.GetConstructor([]) is { } empty)
        {
            return items => AddAll(Conversions.Invoke(empty, null), add, items);
        }

        ConstructorInfo? copying = Array.Find(concrete.GetConstructors(), each => TakesOnly(each, arrayType));
        return copying is null ? null : items => Conversions.Invoke(copying, null, items);
    }

    private static object? AddAll(object? collection, MethodInfo add, Array items)
    {
        foreach (object? item in items)
        {
            Conversions.Invoke(add, collection, [item]);
        }

        return collection;
    }

    private static Type? StandInFor(Type @interface, Type item)
    {
        IEnumerable<Type> standIns = StandIns.Select(definition => definition.MakeGenericType(item));
        if (item.Definition == typeof(KeyValuePair<,>))
        {
            standIns = standIns.Append(typeof(Dictionary<,>).MakeGenericType(item.GenericTypeArguments));
        }

        return standIns.FirstOrDefault(@interface.IsAssignableFrom);
    }

    /// <summary>The builder's own method takes a span, which reflection cannot pass, so its twin for sequences is used.</summary>
    private static MethodInfo? FindFactory(CollectionBuilderAttribute builder, Type target, Type arrayType) =>
        builder.BuilderType.GetMethods()
            .Where(method => method.Name == "CreateRange" || method.Name == builder.MethodName)
            .Where(method => method.IsStatic && method.GetGenericArguments().Length == target.GenericTypeArguments.Length)
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(target.GenericTypeArguments) : method)
            .FirstOrDefault(method => TakesOnly(method, arrayType) && target.IsAssignableFrom(method.ReturnType));

    private static bool TakesOnly(MethodBase method, Type arrayType) =>
        method.GetParameters() is [{ ParameterType: var type }] && type != typeof(object) && type.IsAssignableFrom(arrayType);
}
