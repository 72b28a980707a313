import metaffi_dotnet as dotnet

dotnet.load("Dapper@2.1.89", "Microsoft.Data.Sqlite@10.0.15")
import System
from Microsoft.Data.Sqlite import SqliteConnection


class Dog(System.Object):
    Name: str
    Age: int = 0


with SqliteConnection("Data Source=:memory:") as connection:
    connection.Open()
    connection.Execute("create table Dog (Name text, Age integer)")
    connection.Execute("insert into Dog values (@name, @age)", dotnet.anonymous(name="Rex", age=3))
    connection.Execute("insert into Dog values (@Name, @Age)", [Dog(Name="Fido", Age=7), Dog(Name="Pup")])
    for row in connection.Query("select Name, Age as Count from Dog order by Name"):
        print(row.Name, row.Count)
    for dog in connection.Query[Dog]("select * from Dog where Age >= @age", dotnet.anonymous(age=3)):
        print(dog.Name, dog.Age)
