using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

internal sealed class MethodMember(DefinedType owner, MethodDefinitionHandle handle, MethodDefinition definition, string name)
    : Member(owner, handle, name)
{
    private readonly MethodAttributes _flags = definition.Attributes;
    private readonly MethodShape _shape = owner.Module.Signatures.ReadShape(definition.Signature);

    public int Arity => _shape.Arity;

    public int ParameterCount => _shape.ParameterCount;

    public bool HasArgumentList => _shape.Header.CallingConvention == SignatureCallingConvention.VarArgs;

    public override bool IsStatic => Is(MethodAttributes.Static);

    public override bool IsProtected => IsForSubclasses(_flags);

    public bool IsConstructor => Name == ".ctor" && !IsStatic;

    public bool IsAbstract => Is(MethodAttributes.Abstract);

    /// <summary>Has a body and can be overridden.</summary>
    public bool IsVirtual => Is(MethodAttributes.Virtual) && !Is(MethodAttributes.Final | MethodAttributes.Abstract);

    public bool IsOverride => Is(MethodAttributes.Virtual) && !Is(MethodAttributes.NewSlot | MethodAttributes.Static);

    public bool IsSealedOverride => IsOverride && Is(MethodAttributes.Final);

    public bool IsOperator => Is(MethodAttributes.SpecialName) && Name.StartsWith("op_", StringComparison.Ordinal);

    public bool IsConversion =>
        Name is "op_Implicit" or "op_Explicit" or "op_CheckedExplicit" && IsOperator && IsStatic && (Arity, ParameterCount) is (0, 1);

    /// <summary>The <c>signature</c> of its entity path, before that is encoded.</summary>
    public string PathSignature => LongSignature ?? (ParameterCount == 0 && !HasArgumentList ? IdSuffix + "()" : IdSuffix);

    public bool IsInitAccessor
    {
        get
        {
            TypeSig? type = _shape.HasModifiedResult ? ReadSignature().ReturnType : null;
            while (type is ModifiedSig { Modifier.Known: not KnownType.IsExternalInit } other)
            {
                type = other.Element;
            }

            return type is ModifiedSig;
        }
    }

    public MethodDefinition Definition => Module.Reader.GetMethodDefinition((MethodDefinitionHandle)Handle);

    /// <summary>Not kept: a large class's signatures would outlive a collection, which costs more than reading them again.</summary>
    public MethodSig ReadSignature() => Module.Signatures.ReadMethodOrAny(Definition.Signature);

    public string[] ReadTypeParameterNames() => Arity == 0 ? [] : Module.ReadNames(Definition.GetGenericParameters());

    /// <summary>The library and symbol of a P/Invoke.</summary>
    public (string Library, string Symbol)? ReadImport()
    {
        if (!Is(MethodAttributes.PinvokeImpl) || Definition.GetImport() is not { Module.IsNil: false } import)
        {
            return null;
        }

        string library = Module.ReadName(Module.Reader.GetModuleReference(import.Module).Name);
        return library.Length == 0 ? null : (library, import.Name.IsNil ? Name : Module.ReadName(import.Name));
    }

    /// <summary>The return value, then each parameter. One that has no row in the Param table is left at its default.</summary>
    public ParameterRow[] ReadParameters()
    {
        var parameters = new ParameterRow[ParameterCount + 1];
        var budget = TextBudget.ForOneList("the text of its parameters");

        // A damaged list may span the whole table.
        int rowsLeft = 2 * parameters.Length;
        foreach (ParameterHandle each in Definition.GetParameters())
        {
            Parameter row = Module.Reader.GetParameter(each);
            if (row.SequenceNumber < parameters.Length)
            {
                ParameterRow parameter = parameters[row.SequenceNumber] = new ParameterRow(Module, each);
                budget.Spend((parameter.Name?.Length ?? 0) + ((parameter.Default?.Value as string)?.Length ?? 0));
            }

            if (--rowsLeft == 0)
            {
                break;
            }
        }

        return parameters;
    }

    private bool Is(MethodAttributes anyOf) => (_flags & anyOf) != 0;
}
