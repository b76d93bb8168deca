"""What the hand methods for general structures share: statics, the work equation, figures and wording."""
