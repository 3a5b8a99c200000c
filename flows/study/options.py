"""One entry of `[inputs]`: a path, and how to read it."""

from pydantic import BaseModel, ConfigDict, Field, field_validator

Scalar = str | int | float | bool


class Strict(BaseModel):
    """A part of the study file, in which an unknown key or a number that is not finite is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class InputOptions(Strict):
    path: str = Field(min_length=1)
    columns: dict[str, str | list[str]] = {}
    units: dict[str, str] = {}
    fill: dict[str, Scalar] = {}
    filter: dict[str, list[Scalar]] = {}
    crs: str | int | None = None
    timezone: str | None = None
    date_format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | int | None = None
    layer: str | None = None
    datum: str | None = None
    max_bad_share: float | None = Field(default=None, ge=0, le=1)

    @field_validator("filter", mode="before")
    @classmethod
    def _one_value_is_a_list(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        return {column: kept if isinstance(kept, list) else [kept] for column, kept in given.items()}
