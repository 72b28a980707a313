namespace MetaFFI.Runtime.Dotnet.Signatures;

internal static class TypeFacts
{
    extension(Type type)
    {
        /// <summary>Of an array, a pointer or a reference.</summary>
        public Type Element => type.GetElementType() ?? throw new InvalidOperationException($"{type} has no element type.");

        public Type? Definition => type.IsGenericType ? type.GetGenericTypeDefinition() : null;

        public bool IsSpan => type.IsByRefLike && (type.Definition == typeof(Span<>) || type.Definition == typeof(ReadOnlySpan<>));

        public bool IsMemory => type.Definition == typeof(Memory<>) || type.Definition == typeof(ReadOnlyMemory<>);

        public bool IsAddress => type.IsPointer || type.IsFunctionPointer;

        public bool IsDelegate => type.BaseType == typeof(MulticastDelegate);

        /// <summary>The type itself, its base classes from the nearest, and then its interfaces.</summary>
        public List<Type> AndSupertypes()
        {
            var types = new List<Type>();
            for (Type? each = type; each is not null; each = each.BaseType)
            {
                types.Add(each);
            }

            types.AddRange(type.GetInterfaces());
            return types;
        }

        /// <summary>Each way in which the type is the generic <paramref name="definition"/>.</summary>
        public List<Type> InstancesOf(Type definition) => type.AndSupertypes().FindAll(each => each.Definition == definition);
    }
}
