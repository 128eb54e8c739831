"""What an exhibit says about the product and about itself. None of it changes a result."""

from typing import Literal

from pydantic import Field

from rfexposure.device import fields as kind
from rfexposure.device.fields import Lines, Model, Text


class _Words(Model):
    """Any of its keys can be left blank."""

    @classmethod
    def __pydantic_init_subclass__(cls, **options: object) -> None:
        cls.may_be_blank = frozenset(key for key, field in cls.__pydantic_fields__.items() if not field.is_required())


class Identity(_Words):
    name: Text | None = None
    maker: Text | None = None
    model: Text | None = None
    fcc_id: Text | None = None
    ised_id: Text | None = None
    address: Lines | None = Field(default=None, description="The maker's")
    description: Text | None = Field(default=None, description="What the product is, in a few words")
    use: Literal["worn", "handheld", "mobile", "fixed"] | None = Field(
        default=None, description="How it is used. It chooses words, and never the limits"
    )
    hardware_version: Text | None = None
    firmware_version: Text | None = None
    hvin: Text | None = Field(default=None, description="For Canada: hardware version identification number")
    pmn: Text | None = Field(default=None, description="For Canada: product marketing name")
    fvin: Text | None = Field(default=None, description="For Canada: firmware version identification number")
    hmn: Text | None = Field(default=None, description="For Canada: host marketing name")

    @property
    def is_carried(self) -> bool:
        return self.use in {"worn", "handheld"}


class Revision(_Words):
    version: Text
    date: Text | None = None
    change: Text | None = None


class Passage(_Words):
    """The author's own words."""

    title: Text | None = None
    text: Lines = Field(description="One paragraph, or a list of them")


class Report(_Words):
    number: Text | None = None
    date: Text | None = None
    lab: Text | None = None
    author: Text | None = None
    logo: Text | None = Field(default=None, description="A PNG or JPEG file, relative to the device file")
    lab_address: Lines | None = None
    author_title: Text | None = None
    approver: Text | None = None
    approver_title: Text | None = None
    applicant: Text | None = None
    applicant_address: Lines | None = None
    cover: bool = Field(default=False, description="Whether the exhibit starts with a cover page")
    revisions: list[Revision] | None = None
    paragraphs: list[Passage] | None = None
    checked: kind.TableIds | None = Field(
        default=None, description="The unconfirmed rule tables that you have compared with the rule"
    )
