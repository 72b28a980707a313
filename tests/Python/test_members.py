import asyncio
import copy
import enum
import pydoc
import traceback
import unittest

from support import dotnet, often
import System
from Shop import Basket, Days, Gate, Grade, IPriced, Spot, Take
from System import Array, Func, Int32, Int64, Math, StringComparison, TimeSpan, Version
from System.Collections import Hashtable
from System.Collections.Generic import Dictionary, HashSet, IEnumerable, KeyNotFoundException, List
from System.Dynamic import ExpandoObject
from System.IO import MemoryStream
from System.Text import StringBuilder
from System.Threading.Tasks import Task, Task_1


class Members(unittest.TestCase):
    def test_a_keyword_is_an_argument_or_an_initializer(self):
        basket = Basket(size=3, IsGift=True)
        self.assertEqual((basket.Owner, basket.Size, basket.IsGift), ("nobody", 3, True))
        self.assertEqual(Take.Optional(1, from_="x"), "1 2 x")
        self.assertEqual(often(lambda: Take.Optional(1)), "1 2 c")
        self.assertRaisesRegex(TypeError, "Colour names no parameter", Basket, Colour=1)

    def test_properties_fields_and_indexers(self):
        basket = often(lambda: Basket("Ada", 2).Owner) and Basket()
        often(lambda: setattr(basket, "Size", 5))
        Basket.Currency = "CHF"
        self.assertEqual((often(lambda: basket.Size), Basket.Currency, Basket.Limit, basket[1, 2]), (5, "CHF", 10, "1/2"))
        self.assertEqual(StringBuilder("ab")[1], "b")
        for owner, name in [(basket, "Sise"), (basket, "Owner"), (Basket, "Curency"), (Basket, "Limit"), (Basket, "Size")]:
            self.assertRaises(AttributeError, setattr, owner, name, 1)
        self.assertRaisesRegex(AttributeError, "nearest are: Size", getattr, basket, "Sise")

    def test_operators_equality_and_text(self):
        self.assertEqual(((Basket() + 2).Size, (2 + Basket()).Size), (3, 21))
        self.assertTrue(often(lambda: Version(1, 2) < Version(1, 10)))
        self.assertEqual(-TimeSpan.FromHours(1), TimeSpan.FromMinutes(-60))
        self.assertEqual(len({Version(1, 2), Version(1, 2)}), 1)
        self.assertFalse(often(lambda: Version(1, 2) == 5) or Basket() == Basket() or Basket() == None)  # noqa: E711
        self.assertRaises(TypeError, lambda: Basket() - 1)
        self.assertEqual((str(Basket("Ada")), repr(Basket("Ada"))), ("basket of Ada", "<Shop.Basket: basket of Ada>"))

    def test_an_object_has_its_own_class_and_its_interfaces(self):
        basket = Take.Same(Basket())
        self.assertIs(type(basket), Basket)
        self.assertTrue(isinstance(basket, IPriced) and issubclass(Basket, IPriced) and not isinstance(5, IPriced))
        self.assertEqual((str(basket.Price), basket.Label()), ("2.50", "costs 2.50"))
        self.assertIs(type(System.Text.Encoding.UTF8), System.Text.UTF8Encoding)
        self.assertEqual(list(Take.Hidden()), [2, 4, 6])
        self.assertIsInstance(Take.Hidden(), IEnumerable[int])
        self.assertIsInstance(Basket.Lid(), Basket.Lid)

    def test_overloads_are_those_of_csharp_however_often_they_are_called(self):
        values = [1, 2**40, 1.5, "a", True, Grade.Low, Basket(), Int64(1), Spot(), 0]
        names = "int long double string bool grade basket long object int".split()
        self.assertEqual(often(lambda: [Take.Pick(value) for value in values]), names)
        self.assertEqual(often(lambda: Math.Abs(-1.1)), 1.1)
        self.assertEqual(often(lambda: Take.Byte(255)), 255)
        self.assertRaisesRegex(OverflowError, "256", Take.Byte, 256)
        self.assertRaisesRegex(TypeError, r"(?s)takes \(a string\).*Byte\(byte value\)", Take.Byte, "a")

    def test_a_tie_says_what_to_write(self):
        self.assertRaisesRegex(TypeError, "dotnet.cast", Take.Tie, Basket())
        self.assertEqual(often(lambda: Take.Tie(dotnet.cast(IPriced, Basket()))), "priced")
        self.assertEqual((dotnet.cast(int, Basket(size=4)), dotnet.cast(int, 2.9), dotnet.cast(Grade, 2)), (4, 2, Grade.High))
        self.assertRaises(TypeError, dotnet.cast, IPriced, Gate())

    def test_generics_and_types(self):
        self.assertIs(List[int], List[Int32])
        self.assertIs(Task[int], Task_1[int])
        self.assertEqual(Take.Kind(Take.Echo[Int64](5)), "System.Int32")
        self.assertEqual(Take.Make[List[str]]().Count, 0)
        names = [Take.Name(each) for each in (int, float, Basket, Grade, list[int])]
        self.assertEqual(names, ["Int32", "Double", "Basket", "Grade", "List`1"])
        self.assertEqual(dotnet.typeof(Basket).FullName, "Shop.Basket")
        self.assertRaisesRegex(TypeError, "type arguments", List)
        self.assertRaisesRegex(TypeError, r"Make\[T\]", Take.Make)

    def test_extensions_serve_where_no_method_fits(self):
        basket = Basket("ada")
        self.assertEqual(often(lambda: (basket.Shout(), basket.Plus(1), basket.Plus(2.0))), ("ADA", 2, -2.0))
        self.assertEqual(list(Take.Numbers(5).Where(lambda n: n > 2).Select(lambda n: f"#{n}")), ["#3", "#4"])
        self.assertEqual(Take.Numbers(3).Sum(lambda n: n + 0.5), 4.5)
        self.assertEqual(list(Gate()), [1, 2])

    def test_out_and_ref(self):
        self.assertEqual((Int32.TryParse("12"), Take.Out(), Take.Swap(1, 2)), ((True, 12), 3, (3, 2, 1)))
        self.assertEqual((bool(Int32.TryParse("x")), repr(Int32.TryParse("x"))), (False, "(False, 0)"))

    def test_events(self):
        basket, seen = Basket(), []
        basket.Changed += seen.append
        basket.Grow(1)
        basket.Changed -= seen.append
        basket.Grow(1)
        Basket.Emptied += seen.reverse
        Basket.Emptied += lambda: seen.append("emptied")
        Basket.Empty()
        self.assertEqual(seen, [2, "emptied"])
        self.assertRaisesRegex(AttributeError, r"\+=", setattr, basket, "Changed", print)

    def test_delegates(self):
        self.assertEqual(Func[int, int](lambda n: n + 1)(2), 3)
        self.assertEqual(Take.Apply(lambda n, more=5: n + more, 1), 6)
        self.assertEqual(Take.Apply(Math.Abs, -4), 4)
        self.assertRaisesRegex(TypeError, "wrong result", Take.Apply, lambda n: 1.5, 1)

    def test_enums(self):
        self.assertTrue(isinstance(Grade.Low, enum.IntEnum) and isinstance(Days.Monday, enum.IntFlag))
        self.assertIs(Take.Same(Grade.None_), Grade.None_)
        self.assertEqual([str(Days.Monday | Days.Friday), f"{Grade.High}", str(Grade(9))], ["Monday, Friday", "High", "9"])
        self.assertTrue(Grade.Low == 1 and Grade.Low != Days.Monday and Grade.Low != StringComparison(1))
        self.assertTrue((Days.Monday | Days.Friday).HasFlag(Days.Friday) and Days.Friday in Days.Monday | Days.Friday)
        self.assertEqual((int(~Days.Monday), System.Enum.GetName(Grade.High)), (254, "High"))
        self.assertRaises(OverflowError, Days, 256)

    def test_a_struct_is_a_copy(self):
        basket, spots = Basket(), List[object]()
        with self.assertRaisesRegex(TypeError, "only a copy"):
            basket.Place.X = 5
        spot = basket.Place
        spot.X = 5
        spots.Add(spot)
        often(spot.Move)
        self.assertEqual((basket.Place.X, spots[0].X, spot.X), (0, 5, 45))

    def test_dynamic_and_anonymous_objects(self):
        bag = ExpandoObject()
        bag.Count = "mine"
        self.assertEqual((bag.Count, Take.Dynamic().Any, Take.Anonymous().Age), ("mine", "Any", 3))
        self.assertFalse(hasattr(bag, "Other") or hasattr(Take.Dynamic(), "Other"))

    def test_tools_see_signatures_and_members(self):
        self.assertIn("int Shop.Basket.Grow(int by)", pydoc.render_doc(Basket, renderer=pydoc.plaintext))
        self.assertIn("string Shop.Take.Pick(long value)", pydoc.render_doc(Take.Pick, renderer=pydoc.plaintext))
        self.assertLessEqual({"Grow", "Price"}, set(dir(Basket())))
        self.assertIn("Collections", dir(System))
        self.assertRaises(TypeError, copy.copy, Basket())


class Collections(unittest.TestCase):
    def test_lists(self):
        items = List[int]([1, 2, 3])
        items[-1] = 4
        items.append(5)
        del items[0]
        self.assertEqual((list(items), len(items), items[-1], items[:2]), ([2, 4, 5], 3, 5, [2, 4]))
        self.assertEqual((2 in items, "a" in items, 2**70 in items, bool(List[int]())), (True, False, False, False))
        self.assertRaises(IndexError, lambda: items[3])
        with self.assertRaises(System.InvalidOperationException):
            for item in items:
                items.Add(item)

    def test_dictionaries(self):
        for table in (Dictionary[str, int]({"a": 1}), Hashtable({"a": 1})):
            self.assertEqual((dict(table), "a" in table, 1 in table, table.values()), ({"a": 1}, True, False, [1]))
            self.assertEqual([(key, value) for key, value in table], [("a", 1)])
        self.assertRaises(KeyError, lambda: Dictionary[str, int]()["b"])
        self.assertRaises(KeyNotFoundException, lambda: Dictionary[str, int]()["b"])

    def test_sets_arrays_and_tuples(self):
        self.assertEqual((len(HashSet[int]({1, 2})), 2 in HashSet[int]({2})), (2, True))
        self.assertEqual((list(Array[str](["a", "b"])), len(Array[int](3)), Array[int]([1, 2])[-1]), (["a", "b"], 3, 2))
        name, count = Basket("Ada", 2)
        quotient, remainder = Math.DivRem(7, 2)
        self.assertEqual((name, count, quotient, remainder), ("Ada", 2, 3, 1))
        self.assertTrue(Take.Hidden().Where(lambda number: False))

    def test_with_and_the_async_forms(self):
        async def use():
            async with MemoryStream() as stream:
                await Task.Delay(1)
            return [number async for number in Take.Count(3)], await Gate(), stream.CanRead

        with Basket() as basket:
            self.assertFalse(basket.IsDisposed)
        self.assertTrue(basket.IsDisposed)
        self.assertEqual(asyncio.run(use()), ([1, 2, 3], 7, False))


class Exceptions(unittest.TestCase):
    def test_one_from_dotnet_has_its_members_cause_and_stack(self):
        with self.assertRaises(System.SystemException) as caught:
            Take.Fail()
        error = caught.exception
        self.assertEqual((type(error), error.Message, str(error.__cause__)), (System.InvalidOperationException, "outer", "inner"))
        self.assertIsInstance(error, Exception)
        self.assertIn("at Shop.Take.Fail()", "".join(traceback.format_exception(error)))

    def test_one_from_python_comes_back_as_itself(self):
        for error in (ZeroDivisionError(), KeyboardInterrupt(), System.FormatException("f")):
            def fail():
                raise error

            with self.assertRaises(type(error)) as caught:
                Take.Catch(fail)
            self.assertIs(caught.exception, error)

    def test_dotnet_catches_its_own_when_python_raises_them(self):
        def fail():
            raise System.ArgumentException("bad")

        self.assertEqual(Take.Catch(fail), "caught bad")
