namespace Fixtures.FSharp

type Shape =
    /// Round.
    | Circle of radius: float
    /// Nothing.
    | Empty

    /// As a code.
    static member op_Implicit(_shape: Shape) : int = 0

module Documented =
    /// Most items.
    [<Literal>]
    let Limit = 10

    /// Adds cells.
    let sum (cells: int[,]) = cells.Length

    /// Walks.
    let walk (items: System.Collections.Generic.List<int>.Enumerator) = items.Current

    /// Doubles.
    let inline twice value = value + value

type Pair = { Left: int; mutable Right: string }

type Letter =
    | A = 'a'

module Functions =
    /// Adds two numbers.
    let ``add two, please`` (``first one``: int) (``first,one``: int) = ``first one`` + ``first,one``

    let ``add two; please`` (x: int) = x + 2

    let ``100% "sure" = $HOME\`` () = 1

    let (|Even|Odd|) (n: int) = if n % 2 = 0 then Even else Odd

    let (+++) (a: int) (b: int) = a + b + 1

    let answer = 42

    let letter (value: Letter) = value

type ``Odd name``() =
    member val ``Some value`` = 3 with get, set
    member val Some_value = 4 with get, set
